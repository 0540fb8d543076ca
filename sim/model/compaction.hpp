// Frees a chain's history: what is still in use moves to a fresh store, in its old order.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "sim/model/store.hpp"

namespace sleepysim {

class Compaction {
 public:
  /// Views lose the messages that are stamped before `horizon`.
  Compaction(Store& from, Round horizon) : from_(from), horizon_(horizon), in_use_(from.size()) {}

  /// `visit_ids` hands every id that is in use to one of the calls below. It is called twice: to
  /// learn what to move, and then to put the new ids in place.
  void move_into(Store& into, const std::function<void()>& visit_ids);

  void message(MessageId& message);
  void messages(SetId& set);
  void parties(SetId& set);
  /// What a party knows. If a correct party forgets a block's message, all know that block.
  void view(SetId& set, bool is_correct);

  Store& source() const { return from_; }
  bool has_moved() const { return into_ != nullptr; }
  bool is_forgotten(MessageId message) const;
  Round horizon() const { return horizon_; }

 private:
  SetId without_forgotten(SetId view, bool is_correct);
  void spare_latest(std::vector<MessageId>& old, std::vector<MessageId>& kept) const;
  void copy_messages();

  Store& from_;
  Store* into_ = nullptr;
  Round horizon_;
  std::vector<bool> in_use_;
  std::vector<MessageId> new_ids_;
  /// Each distinct set is worked on once.
  std::map<std::pair<SetId, bool>, SetId> pruned_;
  std::map<SetId, SetId> message_sets_;
  std::map<SetId, SetId> party_sets_;
};

}  // namespace sleepysim
