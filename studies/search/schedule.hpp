// Which campaign comes next: of which style, at which size, and for how long.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <set>

#include "studies/search/campaign.hpp"

namespace sleepysim::search {

struct Exploration {
  /// Without it, from small sizes to large.
  std::optional<int> parties;
  std::uint64_t executions = 0;
  std::uint64_t seed = 0;
  Goal goal = Goal::any;
};

/// Goes over the sizes in passes, each with longer campaigns than the last.
class Schedule {
 public:
  Schedule(Targets& targets, const Exploration& exploration);

  /// Empty once the budget is spent.
  std::optional<Campaign> next();

 private:
  struct Queue {
    std::deque<Campaign> planned;
    int passes = 0;
    std::uint64_t campaigns = 0;
    std::uint64_t executions = 0;
  };

  Queue& next_queue();
  void plan_fast_pass();
  void plan_deep_pass();
  /// In thousandths of a pass's length.
  std::uint64_t deep_share(int parties, int pass);
  void add_deep_campaigns(int parties, std::uint64_t executions);
  bool has_new_margins(int parties);

  Targets& targets_;
  const Exploration& exploration_;
  /// The least size that allows a corrupt party, or else the one that is asked for.
  const Target* smallest_ = nullptr;
  std::uint64_t left_;
  Queue fast_;
  Queue deep_;
  /// How each quorum stood to the corrupt parties at the sizes so far, and where that was new.
  std::map<std::pair<std::string, int>, int> margins_;
  std::set<int> doubtful_sizes_;
  int surveyed_ = 0;
};

}  // namespace sleepysim::search
