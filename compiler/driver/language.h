#pragma once

#include <string>
#include <vector>

namespace lunsen {

enum class Language { Lunsen, Workbench, Aldebaran, Csp, Path, Gcl, Crsm, Tccs };

/// The extensions of models, without their dots.
std::vector<std::string> modelExtensions();

/// The one of them that the path ends in, or else `fallback`. Throws `InputError` if neither is
/// one.
std::string modelExtensionOf(const std::string& path, const std::string& fallback = "");
Language languageOf(const std::string& path, const std::string& fallback = "");

}  // namespace lunsen
