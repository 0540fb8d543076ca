#include <gmock/gmock.h>

#include "support/node.hpp"
#include "tests/support/refusal.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

std::string yaml_refusal(const std::string& text) {
  return refusal([&] { parse_yaml(text, "f"); });
}

TEST(Yaml, RemembersLinesAndIgnoresTheCaseOfKeys) {
  const Node root = parse_yaml("a: 1\nEmpty:\n\nb:\n  - x\n  - {c: 2}\n", "f");
  EXPECT_EQ(root.at("B").items()[1].at("c").place().line, 6);
  EXPECT_EQ(root.at("empty").place().line, 2);
  EXPECT_THAT(refusal([&] {
                root.allow_only({"a", "b", "emtpy"});
              }),
              HasSubstr("f:2: unknown key 'Empty'. Did you mean 'emtpy'?"));
}

TEST(Yaml, RefusesWhatWouldBeMisread) {
  EXPECT_THAT(yaml_refusal("a: 1\nb: 2\nA: 3"),
              HasSubstr("f:3: duplicate key 'A', first given on line 1"));
  EXPECT_THAT(yaml_refusal("a: 1\n---\nb: 2"), HasSubstr("f:3: there is more after"));
  EXPECT_THAT(yaml_refusal(","), HasSubstr("there is more after"));
  EXPECT_THAT(yaml_refusal("a:\n\tb: 1"), HasSubstr("f:2: this line is indented with a tab"));
  EXPECT_THAT(yaml_refusal("a: [1, 2\nb: 3"), HasSubstr("not valid YAML"));
  EXPECT_THAT(yaml_refusal("[a]: 1"), HasSubstr("expected a key"));
  EXPECT_EQ(yaml_refusal("---\na: 1\n---\n"), "accepted");
}

TEST(Yaml, ExpandsAliasesWithinLimits) {
  const Node root = parse_yaml("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}\nc: *base", "f");
  EXPECT_EQ(to_flow_yaml(root.at("b")), "{y: 3, x: 1}");
  EXPECT_EQ(to_flow_yaml(root.at("c")), "{x: 1, y: 2}");
  EXPECT_THAT(yaml_refusal("a: &a [*a]"), HasSubstr("inside its own anchor"));

  std::string doubling = "k0: &k0 [x, x]\n";
  for (int level = 1; level < 40; ++level) {
    const std::string name = "k" + std::to_string(level);
    const std::string last = "*k" + std::to_string(level - 1);
    doubling.append(name)
        .append(": &")
        .append(name)
        .append(" [")
        .append(last)
        .append(", ")
        .append(last)
        .append("]\n");
  }
  EXPECT_THAT(yaml_refusal(doubling), HasSubstr("aliases expand past the limit"));
}

TEST(Yaml, LimitsNestingAndSize) {
  EXPECT_EQ(yaml_refusal(std::string(64, '[') + std::string(64, ']')), "accepted");
  EXPECT_THAT(yaml_refusal(std::string(65, '[') + std::string(65, ']')), HasSubstr("nesting"));
  EXPECT_THAT(yaml_refusal(std::string(1'000'000, '[')), HasSubstr("nesting"));
  EXPECT_THAT(yaml_refusal(std::string(yaml_limits::bytes + 1, 'a')), HasSubstr("limit of 8 MB"));
}

TEST(Yaml, WritesAwkwardTextSoThatItReadsBack) {
  for (const std::string text : {"", "null", "~", "a: b", "#x", "a, b", "- x", "*x",
                                 "say \"hi\" \\", "x\ny", "4-", "30%", "S\u00e3o Paulo"}) {
    Node inner = Node::map();
    inner.set(text, Node::list({Node::scalar(text), Node::scalar(std::string(120, 'x'))}));
    const Node written = Node::list({inner, Node::list({inner})});
    const Node read = parse_yaml(to_yaml(written), "f");
    EXPECT_EQ(read.items()[0].at(text).items()[0].text(), text);
    EXPECT_EQ(to_flow_yaml(read), to_flow_yaml(written));
  }
}

TEST(Yaml, WritesOnOneLineWhatFits) {
  const std::string text =
      "a: {b: null, c: [], d: {}}\nrows:\n  - {x: 1, y: \"p, q\"}\n  - x: " + std::string(95, 'x') +
      "\n    y: [1, 2]\n";
  EXPECT_EQ(to_yaml(parse_yaml(text, "f")), text);
}

TEST(Yaml, SetsPaths) {
  Node root = parse_yaml("Net: {a: 1}\nlist: [{x: 1}]\nword: w", "f");
  root.set_path("net.b.c", Node::scalar("2"));
  root.set_path("list.0.x", Node::scalar("3"));
  EXPECT_EQ(to_flow_yaml(root), "{Net: {a: 1, b: {c: 2}}, list: [{x: 3}], word: w}");
  EXPECT_THAT(refusal([&] { root.set_path("word.x", Node()); }),
              HasSubstr("cannot set 'x' inside 'w'"));
  EXPECT_THAT(refusal([&] { root.set_path("net..a", Node()); }), HasSubstr("is not a key"));
}

TEST(Units, KeepBitsAndBytesApart) {
  const auto rate = [](const char* text) { return Node::scalar(text).bytes_per_second(); };
  EXPECT_EQ(rate("8Mbps"), 1e6);
  EXPECT_EQ(rate("8MBps"), 8e6);
  EXPECT_EQ(rate("8 mbit/s"), 1e6);
  EXPECT_EQ(rate("1KiB/s"), 1024);
  for (const char* text : {"8mbps", "8MBPS", "1gb/s"}) {
    EXPECT_THAT(refusal([&] { rate(text); }), HasSubstr("bits or bytes")) << text;
  }
  EXPECT_THAT(refusal([&] { rate("100"); }), HasSubstr("has no unit"));
  EXPECT_THAT(refusal([&] { rate("100MB"); }), HasSubstr("unknown unit"));
  EXPECT_THAT(refusal([&] { rate("0Gbps"); }), HasSubstr("outside"));
  EXPECT_EQ(Node::scalar("256b").bytes(), 32);
  EXPECT_EQ(Node::scalar("1.5kB").bytes(), 1500);
  EXPECT_THAT(refusal([] { Node::scalar("3b").bytes(); }), HasSubstr("whole number of bytes"));
}

TEST(Units, ReadDurationsAndNumbers) {
  EXPECT_EQ(Node::scalar("0.25 S").nanoseconds(), 250'000'000);
  EXPECT_EQ(Node::scalar("2 minutes").nanoseconds(), 120'000'000'000);
  for (const char* text : {"250", "-1ms", "1,5s", "nans", "1e30s", "5 parsecs"}) {
    EXPECT_NE(refusal([&] { Node::scalar(text).nanoseconds(); }), "accepted") << text;
  }
  for (const char* text : {"1000", "1_000", "1e3", "+1000", "1000.0", "1000.", "1000.00", "1.0e+3",
                           "0x3E8", "+0x3e8", "0o1750", "0b11_1110_1000", "01000"})
    EXPECT_EQ(Node::scalar(text).integer(0, 1000), 1000);
  for (const char* text : {"1.000", "1,000", "1001", "0x", "0x1p3", "_1", "99999999999999999999"}) {
    EXPECT_NE(refusal([&] { Node::scalar(text).integer(0, 1000); }), "accepted") << text;
  }
  EXPECT_EQ(Node::scalar("0x10").integer(0, 99), 16);
  EXPECT_EQ(Node::scalar("-0x10").integer(-99, 0), -16);
  EXPECT_EQ(Node::scalar("0xFFFF_FFFF_FFFF_FFFF").unsigned_integer(), UINT64_MAX);
  for (const char* text : {".5", "+.5", "5e-1", "0.5_0", "5.E-1"})
    EXPECT_EQ(Node::scalar(text).real(), 0.5) << text;
  for (const char* text : {".inf", ".nan", "inf"})
    EXPECT_THAT(refusal([&] { Node::scalar(text).real(); }), HasSubstr("not a number"));
  EXPECT_EQ(Node::scalar("1_000ms").nanoseconds(), 1'000'000'000);
  EXPECT_EQ(Node::scalar("500 microseconds").nanoseconds(), 500'000);
  EXPECT_EQ(Node::scalar("25 %").share(), 0.25);
  EXPECT_EQ(Node::scalar("1/4").share(), 0.25);
  EXPECT_THAT(refusal([] { Node::scalar("30").share(); }), HasSubstr("outside 0 to 100%"));
}

}  // namespace
}  // namespace sleepysim::testing
