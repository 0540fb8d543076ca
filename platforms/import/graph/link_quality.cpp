#include "platforms/import/graph/link_quality.hpp"

#include <algorithm>

#include "support/cells.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// With a decimal point. Empty if its comma could also mark thousands.
std::string with_decimal_point(std::string text) {
  const auto number = parse_cell_number(text);
  if (number && number->mark == DecimalMark::comma_or_thousands) return "";
  std::ranges::replace(text, ',', '.');
  return std::string(trim(text));
}

double stated_loss(const Element& edge) {
  const Attribute* stated = edge.find({"packetloss", "loss"});
  if (stated == nullptr) return 0;
  const std::string text = with_decimal_point(stated->text);
  // Shadow's `packet_loss` is a share. Mininet's `loss` is in per cent, and others' may be either.
  const bool is_share = stated->key == "packetloss" && stated->name.find('%') == std::string::npos;
  if (!is_share && !text.ends_with('%')) return 0;
  try {
    const double loss = Node::scalar(text).share();
    stated->is_applied = true;
    return loss;
  } catch (const InputError&) {
    return 0;
  }
}

Time stated_jitter(const Element& edge, const AttributedGraph& file) {
  const Attribute* stated = edge.find({"jitter", "jitterms", "jitterus"});
  if (stated == nullptr) return 0;
  std::string text = with_decimal_point(stated->text);
  if (parse_real(text)) {
    std::string unit = stated->key.substr(std::string_view("jitter").size());
    if (unit.empty()) unit = file.unit_of(*stated, edge);
    if (unit.empty() && !file.times.defined_by.empty()) unit = file.times.unit;
    text += unit;
  }
  try {
    const Time jitter = Node::scalar(text).nanoseconds();
    if (jitter < 0 || jitter > longest_latency) return 0;
    stated->is_applied = true;
    return jitter;
  } catch (const InputError&) {
    return 0;
  }
}

}  // namespace

LinkQuality link_quality(const Element& edge, const AttributedGraph& file) {
  return {stated_loss(edge), stated_jitter(edge, file)};
}

}  // namespace sleepysim::platforms
