#include "studies/search/coverage.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace sleepysim {
namespace {

constexpr std::array summed_counts{&Coverage::executions,
                                   &Coverage::good_case,
                                   &Coverage::early_decider,
                                   &Coverage::split_decision,
                                   &Coverage::with_sleepers,
                                   &Coverage::hand_off_failures,
                                   &Coverage::beyond_fast_path,
                                   &Coverage::to_halting,
                                   &Coverage::late_corruption,
                                   &Coverage::beyond_assumptions,
                                   &Coverage::lucky,
                                   &Coverage::with_personas,
                                   &Coverage::with_held_messages,
                                   &Coverage::with_arrival_order,
                                   &Coverage::with_shifts};
constexpr std::array coverage_maxima{&Coverage::most_corrupt, &Coverage::most_slots,
                                     &Coverage::last_round, &Coverage::latest_view};

}  // namespace

Coverage& Coverage::operator+=(const Coverage& other) {
  for (const auto count : summed_counts) this->*count += other.*count;
  for (const auto most : coverage_maxima) this->*most = std::max(this->*most, other.*most);
  sizes.insert(other.sizes.begin(), other.sizes.end());
  for (const auto& [name, was_sent] : other.kinds_sent) kinds_sent[name] |= was_sent;
  return *this;
}

std::string serialize(const Coverage& coverage) {
  nlohmann::json members = nlohmann::json::array({coverage.sizes, coverage.kinds_sent});
  for (const auto count : summed_counts) members.push_back(coverage.*count);
  for (const auto most : coverage_maxima) members.push_back(coverage.*most);
  std::string bytes;
  nlohmann::json::to_cbor(members, bytes);
  return bytes;
}

Coverage deserialize_coverage(const std::string& text) {
  const nlohmann::json members = nlohmann::json::from_cbor(text);
  auto member = members.begin();
  Coverage coverage;
  (member++)->get_to(coverage.sizes);
  (member++)->get_to(coverage.kinds_sent);
  for (const auto count : summed_counts) (member++)->get_to(coverage.*count);
  for (const auto most : coverage_maxima) (member++)->get_to(coverage.*most);
  return coverage;
}

}  // namespace sleepysim
