#include "platforms/import/graph/attributed_graph.hpp"

#include <algorithm>

#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::platforms {

void Element::add(std::string_view name, std::string_view text, int text_line) {
  if (trim(text).empty()) return;
  attributes.push_back(
      {std::string(name), Words(name).joined(), std::string(trim(text)), text_line});
}

const Attribute* Element::find(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view key : keys) {
    for (const Attribute& attribute : attributes) {
      if (attribute.key == key) return &attribute;
    }
  }
  return nullptr;
}

const Attribute* Element::take(std::initializer_list<std::string_view> keys) const {
  const Attribute* found = find(keys);
  if (found != nullptr) found->is_applied = true;
  return found;
}

std::string AttributedGraph::unit_of(const Attribute& value, const Element& edge) const {
  for (const Element* element : {&edge, &own}) {
    if (const Attribute* unit = element->take({value.key + "unit", value.key + "units"}))
      return unit->text;
  }
  return "";
}

std::vector<std::string_view> words_of_line(std::string_view line) {
  line = line.substr(0, line.find('#'));
  std::vector<std::string_view> words;
  for (line = trim(line); !line.empty(); line = trim(line.substr(words.back().size())))
    words.push_back(line.substr(0, line.find_first_of(" \t")));
  return words;
}

}  // namespace sleepysim::platforms
