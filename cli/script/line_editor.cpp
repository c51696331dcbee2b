#include "lunsen/cli/script/line_editor.h"

#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <istream>
#include <memory>
#include <ostream>

#include <editline/readline.h>
#include <llvm/ADT/ScopeExit.h>
#include <llvm/Support/ConvertUTF.h>
#include <unistd.h>

#include "lunsen/compiler/source/decode.h"

namespace lunsen::cli {
namespace {

/// Decodes what is typed as a file is decoded. libedit itself would drop a byte that is not UTF-8.
class Keyboard {
public:
  explicit Keyboard(const std::atomic<bool>& interrupted) : interrupted_(interrupted) {}

  /// A code point, or `EOF`.
  int nextCharacter() {
    if (bytes_.empty() && !readByte()) {
      return EOF;
    }
    const std::size_t length = llvm::getNumBytesForUTF8(static_cast<llvm::UTF8>(bytes_.front()));
    while (bytes_.size() < length && (bytes_.size() == 1 || !startsCharacter(bytes_.back())) &&
           readByte()) {
    }
    const auto* const first = reinterpret_cast<const llvm::UTF8*>(bytes_.data());
    const bool isUtf8 = llvm::isLegalUTF8Sequence(first, first + bytes_.size()) != 0;
    const std::string character = bytes_.substr(0, isUtf8 ? length : 1);
    bytes_.erase(0, character.size());
    return static_cast<int>(firstCharacterOf(toUtf8(character)));
  }

private:
  bool readByte() {
    char byte = 0;
    ssize_t count = 0;
    // A signal that is no interrupt has resized the window or resumed the job: redraw the line.
    while ((count = read(STDIN_FILENO, &byte, 1)) < 0 && errno == EINTR && !interrupted_) {
      std::fputc('\r', stdout);
      rl_forced_update_display();
    }
    bytes_.append(count == 1 ? 1 : 0, byte);
    return count == 1;
  }

  const std::atomic<bool>& interrupted_;
  /// Read, and not yet handed over.
  std::string bytes_;
};

/// Null if the system has none.
locale_t utf8Locale() {
  for (const char* name : {"C.UTF-8", "en_US.UTF-8"}) {
    if (const locale_t locale = newlocale(LC_CTYPE_MASK, name, nullptr)) {
      return locale;
    }
  }
  return nullptr;
}

bool startEditor(const Console& console) {
  static Keyboard keyboard(*console.interrupted);
  rl_getc_function = [](FILE* /*input*/) { return keyboard.nextCharacter(); };
  // A tab would complete the name of a file, where a pasted script means a blank.
  return rl_initialize() == 0 && rl_bind_key('\t', rl_insert) == 0;
}

std::optional<std::string> uneditedLine(const Console& console, const char* prompt) {
  console.out << prompt << std::flush;
  std::string line;
  return std::getline(console.in, line) ? std::optional(line) : std::nullopt;
}

}  // namespace

std::optional<std::string> editedLine(const Console& console, const char* prompt) {
  // libedit keeps only the letters of the current locale. Ours holds for this call and no longer.
  static const locale_t utf8 = utf8Locale();
  const locale_t former = uselocale(utf8);
  const auto restore = llvm::make_scope_exit([&] { uselocale(former); });
  static const bool canEdit = utf8 != nullptr && startEditor(console);
  if (!canEdit) {
    return uneditedLine(console, prompt);
  }
  const std::unique_ptr<char, void (*)(void*)> line(readline(prompt), std::free);
  if (line && *line != '\0') {
    add_history(line.get());
  }
  return line ? std::optional<std::string>(line.get()) : std::nullopt;
}

}  // namespace lunsen::cli
