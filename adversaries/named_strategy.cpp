#include "adversaries/named_strategy.hpp"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "adversaries/options.hpp"
#include "adversaries/strategies/registry.hpp"
#include "sim/model/faults.hpp"
#include "sim/model/user_code.hpp"

namespace sleepysim {
namespace {

class GuardedStrategy : public Adversary {
 public:
  GuardedStrategy(const StrategyInfo& info, const Node& node, std::uint64_t seed)
      : name_(info.name), place_(node.place()) {
    if (info.make && !is_built_in(info.make.target_type())) tell_crashes_of_user_code();
    AdversaryOptions options(node, Random(seed, "strategy"));
    guarded(std::nullopt, [&] {
      if (info.make) strategy_ = info.make(options);
      if (!strategy_) throw ApiMisuse("its `make` gave no strategy. Use RegisterStrategy");
    });
    options.refuse_others();
  }

  void plan(Roster& roster) override {
    guarded(roster.round(), [&] { strategy_->plan(roster); });
  }
  void act(Move& move) override {
    guarded(move.round(), [&] { strategy_->act(move); });
  }
  bool changes_after(Round round) const override {
    bool changes = false;
    guarded(round, [&] { changes = strategy_->changes_after(round); });
    return changes;
  }

 private:
  template <typename Call>
  void guarded(std::optional<Round> round, const Call& call) const {
    try {
      const RunningCode running("strategy", name_, round.value_or(RunningCode::setting_up));
      call();
    } catch (const InputError&) {
      throw;
    } catch (const ProtocolFault&) {
      throw;
    } catch (const ForbiddenMove& forbidden) {
      refuse(round, forbidden.what());
    } catch (...) {
      refuse(round, describe_current_exception());
    }
  }

  /// `mistake` is a cause and, after the last full stop, a remedy.
  [[noreturn]] void refuse(std::optional<Round> round, const std::string& mistake) const {
    const std::size_t stop = mistake.rfind(". ");
    throw InputError(
        place_,
        fmt::format("the strategy `{}` failed {}: {}", name_,
                    round ? fmt::format("in round {}", *round) : "as it was set up",
                    mistake.substr(0, stop)),
        stop == std::string::npos ? "Mend the strategy's code" : mistake.substr(stop + 2));
  }

  std::string name_;
  Place place_;
  std::unique_ptr<Adversary> strategy_;
};

}  // namespace

const StrategyInfo* named_strategy(const Node& node) {
  if (node.is_null()) return nullptr;
  const std::vector<const StrategyInfo*> all = strategies::registered();
  std::vector<std::string> names;
  names.reserve(all.size());
  for (const StrategyInfo* info : all) names.push_back(info->name);
  return all[chosen_kind(node, names)];
}

std::unique_ptr<Adversary> make_strategy(const StrategyInfo& info, const Node& node,
                                         std::uint64_t seed) {
  return std::make_unique<GuardedStrategy>(info, node, seed);
}

}  // namespace sleepysim
