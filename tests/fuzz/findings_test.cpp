#include <gmock/gmock.h>

#include "lunsen/tests/fuzz/exercise.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

namespace fs = std::filesystem;

TEST(Fuzzing, WhatItOnceFoundStaysMended) {
  for (const char* folder : {"tests/fuzz/findings", "samples/tutorial"}) {
    for (const fs::path& file : fs::directory_iterator(projectFile(folder))) {
      EXPECT_NO_THROW(exercise(file.extension().string().substr(1), readFile(file))) << file;
    }
  }
}

}  // namespace
}  // namespace lunsen::tests
