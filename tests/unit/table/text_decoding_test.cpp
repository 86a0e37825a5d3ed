#include "formats/files/text_decoding.hpp"

#include <gtest/gtest.h>

#include "libcommon/support/messages.hpp"

namespace xiga {
namespace {

std::size_t warnings_on(const std::string& bytes) {
  return held_warnings([&] { decode_text(bytes, "case.toml"); }).size();
}

TEST(TextDecoding, OnlyADoubtfulCodePageGetsAWarning) {
  EXPECT_EQ(decode_text("Gr\xf6\xdfi", "case.toml"), "Größi");
  EXPECT_EQ(warnings_on("Gr\xf6\xdfi, 20 \xb0"), 0);
  EXPECT_EQ(warnings_on("сталь"), 0);
  EXPECT_EQ(warnings_on("\xf1\xf2\xe0\xeb\xfc"), 1);  // the same word in Windows-1251
  EXPECT_EQ(warnings_on("pièce, 20 \xb0"), 1);
}

}  // namespace
}  // namespace xiga
