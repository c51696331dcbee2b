#include "lunsen/compiler/driver/language.h"

#include <filesystem>
#include <map>

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {
namespace {

const std::map<std::string, Language>& languages() {
  static const std::map<std::string, Language> byExtension{
      {"lun", Language::Lunsen},    {"cwb", Language::Workbench}, {"ccs", Language::Workbench},
      {"aut", Language::Aldebaran}, {"csp", Language::Csp},       {"cspm", Language::Csp},
      {"path", Language::Path},     {"gcl", Language::Gcl},       {"crsm", Language::Crsm}};
  return byExtension;
}

}  // namespace

std::vector<std::string> modelExtensions() {
  std::vector<std::string> extensions;
  for (const auto& [extension, language] : languages()) {
    extensions.push_back(extension);
  }
  return extensions;
}

std::string modelExtensionOf(const std::string& path, const std::string& fallback) {
  const std::string dotted = std::filesystem::path(path).extension();
  for (const std::string& extension : {llvm::StringRef(dotted).ltrim('.').lower(), fallback}) {
    if (languages().contains(extension)) {
      return extension;
    }
  }
  throw InputError({shownName(path)}, "the language of this file is not known",
                   fmt::format("a model's name ends in {}; or give one of those with --lang",
                               listed(modelExtensions(), "or")));
}

Language languageOf(const std::string& path, const std::string& fallback) {
  return languages().at(modelExtensionOf(path, fallback));
}

}  // namespace lunsen
