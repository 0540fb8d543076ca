// Builds Nodes from yaml-cpp's events, which lets it count what aliases would expand to.
#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>

#include "support/node.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace sleepysim {
namespace {

[[noreturn]] void refuse_nesting(const Place& place) {
  throw InputError(place,
                   fmt::format("nesting is deeper than the limit of {}", yaml_limits::nesting),
                   "Check the brackets and the indentation");
}

// A finished value, and how large it is with its aliases expanded.
struct MeasuredNode {
  Node node;
  std::uint64_t values = 1;
  std::uint64_t bytes = 0;
  int height = 0;
};

struct OpenCollection {
  MeasuredNode value;
  YAML::anchor_t anchor = YAML::NullAnchor;
  std::optional<Node> key{};
  std::map<std::string, int> line_of_key{};
  /// The values of `<<` keys.
  std::vector<Node> merged{};
};

class NodeBuilder : public YAML::EventHandler {
 public:
  NodeBuilder(std::string file, bool has_lines) : file_(std::move(file)), has_lines_(has_lines) {}

  Node take_root() { return std::move(root_); }
  Place place(const YAML::Mark& mark) const { return {file_, has_lines_ ? mark.line + 1 : 0}; }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // The mark of a value that was left out is that of the next key.
    const bool has_key = !open_.empty() && open_.back().key;
    finish({Node::null(has_key ? open_.back().key->place() : place(mark))}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    finish({Node::scalar(std::string(trim(text)), place(mark)), 1, text.size()}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) {
      throw InputError(place(mark), "this alias is inside its own anchor", "Write the value out");
    }
    if (std::ssize(open_) + found->second.height > yaml_limits::nesting)
      refuse_nesting(place(mark));
    count_copy(found->second, place(mark));
    finish(found->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::list({}, place(mark)), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::map(place(mark)), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  void open(Node node, YAML::anchor_t anchor) {
    if (open_.size() == yaml_limits::nesting) refuse_nesting(node.place());
    open_.push_back({{std::move(node)}, anchor});
  }

  void close() {
    OpenCollection done = std::move(open_.back());
    open_.pop_back();
    for (const Node& source : done.merged) {
      for (const auto& [key, value] : source.entries()) {
        const bool is_new = done.line_of_key.emplace(lower_case(key.text()), 0).second;
        if (is_new) done.value.node.add(key, value);
      }
    }
    finish(std::move(done.value), done.anchor);
  }

  void count_copy(const MeasuredNode& value, const Place& place) {
    copied_values_ += value.values;
    copied_bytes_ += value.bytes;
    if (copied_values_ > yaml_limits::aliased_values ||
        copied_bytes_ > yaml_limits::aliased_bytes) {
      throw InputError(place,
                       fmt::format("anchors and aliases expand past the limit of {} values or {}",
                                   format_thousands(yaml_limits::aliased_values),
                                   format_bytes(yaml_limits::aliased_bytes)),
                       "Use fewer aliases");
    }
  }

  void finish(MeasuredNode value, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      count_copy(value, value.node.place());
      anchored_[anchor] = value;
    }
    if (open_.empty()) {
      root_ = std::move(value.node);
      return;
    }
    OpenCollection& parent = open_.back();
    parent.value.values += value.values;
    parent.value.bytes += value.bytes;
    parent.value.height = std::max(parent.value.height, value.height + 1);
    if (parent.value.node.is_list()) return parent.value.node.append(std::move(value.node));
    if (!parent.key) return take_key(parent, std::move(value.node));
    if (parent.key->text() != "<<") {
      parent.value.node.add(std::move(*parent.key), std::move(value.node));
    } else {
      parent.merged = value.node.is_list() ? value.node.items() : std::vector{value.node};
    }
    parent.key.reset();
  }

  static void take_key(OpenCollection& map, Node key) {
    if (!key.is_scalar()) {
      key.fail("expected a key, but found " + key.describe(), "Write 'key: value'");
    }
    const auto [first, is_new] = map.line_of_key.emplace(lower_case(key.text()), key.place().line);
    if (!is_new) {
      key.fail(
          "duplicate key " + key.describe() +
              (first->second > 0 ? fmt::format(", first given on line {}", first->second) : ""),
          "Keep one of the two; letter case does not tell keys apart");
    }
    map.key = std::move(key);
  }

  std::string file_;
  bool has_lines_;
  Node root_;
  std::vector<OpenCollection> open_;
  std::map<YAML::anchor_t, MeasuredNode> anchored_;
  std::uint64_t copied_values_ = 0;
  std::uint64_t copied_bytes_ = 0;
};

// yaml-cpp scans a bracket to its end before it reports anything, which for millions of opening
// brackets takes seconds and gigabytes. The margin allows for brackets in quotes and comments.
void refuse_runaway_brackets(const std::string& text, const std::string& file) {
  constexpr int margin = 5'000;
  int depth = 0;
  int line = 1;
  for (const char letter : text) {
    if (letter == '\n') ++line;
    if (letter == '[' || letter == '{') ++depth;
    if ((letter == ']' || letter == '}') && depth > 0) --depth;
    if (depth > margin) refuse_nesting({file, line});
  }
}

// yaml-cpp takes a line indented with tabs or no-break spaces for something else, often silently.
void refuse_odd_indentation(const std::string& text, const std::string& file) {
  if (trim(text).find_first_of("{[") == 0) return;
  int line = 0;
  std::ptrdiff_t open_brackets = 0;
  for (std::string_view row : split(text, '\n')) {
    ++line;
    row = row.substr(0, row.find('#'));
    const std::string_view content = trim(row);
    if (content.empty()) continue;
    const std::string_view indent = row.substr(0, content.data() - row.data());
    if (open_brackets <= 0 && indent.find_first_not_of(' ') != std::string_view::npos) {
      throw InputError({file, line}, "this line is indented with a tab or a no-break space",
                       "Indent with plain spaces");
    }
    for (const char letter : content) {
      if (letter == '[' || letter == '{') ++open_brackets;
      if (letter == ']' || letter == '}') --open_brackets;
    }
  }
}

}  // namespace

Node parse_yaml(const std::string& text, const std::string& file) {
  if (text.size() > yaml_limits::bytes) {
    throw InputError({file},
                     "the text is longer than the limit of " + format_bytes(yaml_limits::bytes),
                     "Make it shorter");
  }
  refuse_runaway_brackets(text, file);
  refuse_odd_indentation(text, file);
  NodeBuilder builder(file, !file.starts_with("--"));
  std::istringstream stream(text);
  try {
    YAML::Parser parser(stream);
    parser.HandleNextDocument(builder);
    Node root = builder.take_root();
    // A closing "---" makes one empty document. A stray comma makes them without end.
    for (int more = 0; parser.HandleNextDocument(builder); ++more) {
      const Node extra = builder.take_root();
      if (more > 0 || !extra.is_null()) {
        extra.fail("there is more after the end of the YAML document",
                   "Keep one document to a file");
      }
    }
    if (root.is_null()) return Node::null({file});
    return root;
  } catch (const YAML::Exception& error) {
    if (const std::size_t at = text.find(":\u00a0"); at != std::string::npos) {
      const auto line = static_cast<int>(std::ranges::count(text.substr(0, at), '\n')) + 1;
      throw InputError({file, line}, "a no-break space follows a colon on this line",
                       "Use a plain space");
    }
    throw InputError(builder.place(error.mark), "this is not valid YAML: " + printable(error.msg),
                     "Check the brackets, quotes and indentation here and just above");
  }
}

Node load_yaml(const std::filesystem::path& path) {
  return parse_yaml(read_text_file(path, yaml_limits::bytes), printable(path.string()));
}

}  // namespace sleepysim
