#include "lunsen/cli/graphviz.h"

#include <array>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lunsen/cli/output_file.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen::cli {

void drawSvg(const std::string& path, const std::function<void(std::ostream&)>& writeDot) {
  OutputFile picture(path);
  OutputFile source(path);
  writeDot(source.stream());

  std::array<std::string, 4> words{"dot", "-Tsvg", "-o" + picture.draft().string(),
                                   std::filesystem::absolute(source.draft())};
  const std::array<char*, 5> arguments{words[0].data(), words[1].data(), words[2].data(),
                                       words[3].data(), nullptr};
  pid_t child = 0;
  if (posix_spawnp(&child, "dot", nullptr, nullptr, arguments.data(), environ) != 0) {
    throw InputError({path}, "a picture needs Graphviz, and its program 'dot' was not found",
                     "install the package graphviz, or write a .dot file");
  }
  int status = 0;
  if (waitpid(child, &status, 0) != child || !WIFEXITED(status) || WEXITSTATUS(status) != 0) {
    throw InputError({path}, "Graphviz could not draw this picture");
  }
  picture.commit();
}

}  // namespace lunsen::cli
