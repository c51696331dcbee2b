#include "lunsen/compiler/source/decode.h"

#include <gmock/gmock.h>

namespace lunsen::tests {
namespace {

using namespace std::string_literals;

TEST(Decode, GivesTheSameTextHoweverItWasSaved) {
  for (const std::string& bytes : {"a\né€"s,
                                   "\xEF\xBB\xBF"
                                   "a\r\né€"s,
                                   "a\r\xE9\x80"s,
                                   "\xFF\xFE"
                                   "a\0\n\0\xE9\0\xAC\x20"s,
                                   "\0a\0\r\0\n\0\xE9\x20\xAC"s}) {
    EXPECT_EQ(decodeText(bytes), "a\né€");
  }
}

TEST(Decode, JoinsSurrogatePairsAndReplacesLoneOnes) {
  EXPECT_EQ(decodeText("\xFE\xFF\xD8\x3D\xDE\x00\xD8\x3D"s), "😀�");
}

}  // namespace
}  // namespace lunsen::tests
