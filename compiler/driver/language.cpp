#include "lunsen/compiler/driver/language.h"

#include <filesystem>
#include <map>

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/driver/registry.h"

namespace lunsen {
namespace {

std::map<std::string, Language> languages() {
  std::map<std::string, Language> byExtension;
  for (const FrontEnd& frontEnd : frontEnds()) {
    for (const std::string& extension : frontEnd.extensions) {
      byExtension.emplace(extension, frontEnd.language);
    }
  }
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
