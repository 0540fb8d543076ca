// Numbers, parties, messages and blocks.
#include <fmt/format.h>

#include "python/bindings/bound_class.hpp"
#include "sim/chain/blocks.hpp"
#include "support/text.hpp"

namespace sleepysim::python {
namespace {

using py::arg;

void bind_numbers(py::module_& module) {
  const auto read_rho = [](const std::string& text) {
    if (const std::optional<Rho> rho = Rho::parse(text)) return *rho;
    throw ApiMisuse(in_quotes(text) + " is no share in (0, 1]. Write one such as \"1/3\"");
  };
  BoundClass<Rho>(module, "Rho")
      .constructor(read_rho, arg("text"))
      .method(
          "bounds",
          [](const Rho& rho, int corrupt, int awake) { return rho.bounds(corrupt, awake); },
          arg("corrupt"), arg("awake"))
      .method(
          "most_corrupt", [](const Rho& rho, int total) { return rho.most_corrupt(total); },
          arg("total"))
      .method(
          "quorum", [](const Rho& rho, int total) { return rho.quorum(total); }, arg("total"))
      .method(
          "more_than_share", [](const Rho& rho, int total) { return rho.more_than_share(total); },
          arg("total"))
      .method("__float__", [](const Rho& rho) { return rho.approximate(); })
      .method("__repr__", [](const Rho& rho) { return rho.text(); })
      .method(
          "__eq__", [](const Rho& one, const Rho& other) { return one == other; },
          py::is_operator())
      .method(
          "__lt__", [](const Rho& one, const Rho& other) { return one < other; }, py::is_operator())
      .method(
          "__le__", [](const Rho& one, const Rho& other) { return one <= other; },
          py::is_operator());

  const auto below = [](const HeldRandom& random, int bound) {
    if (bound < 1) throw ApiMisuse("it drew a number below 1. Give a bound of 1 or more");
    return random.get().below(bound);
  };
  const auto shuffled = [](const HeldRandom& random, const py::iterable& items) {
    auto list = py::list(items).cast<std::vector<py::object>>();
    random.get().shuffle(list);
    return list;
  };
  BoundClass<HeldRandom>(module, "Random")
      .method("below", below, arg("bound"))
      .method("unit", &Random::unit)
      .method("chance", &Random::chance, arg("probability"))
      .method("shuffled", shuffled, arg("items"));

  BoundClass<Kind>(module, "Kind").identified_by([](Kind kind) { return kind.index; });
}

void bind_parties(py::module_& module) {
  using Self = const HeldParties&;
  const auto ids = [](Self self) { return py::cast(self.get().to_set()); };
  BoundClass<HeldParties>(module, "Parties")
      .method("__len__", &Parties::size)
      .method("__iter__", [](Self self) { return py::iter(py::cast(self.get().to_set().ids())); })
      .method("__contains__",
              [](Self self, PartyId party) { return party >= 0 && self.get().contains(party); })
      .method("__or__", &Parties::operator|)
      .method("__and__", &Parties::operator&)
      .method("__sub__", &Parties::operator-)
      .method("__ge__", &Parties::includes)
      .method("__le__", [](Self self, Parties other) { return other.includes(self.get()); })
      .method("__eq__",
              [ids](Self self, const py::object& other) {
                return py::isinstance<HeldParties>(other) ? self.get() == parties_from(other)
                                                          : ids(self).equal(other);
              })
      .method("__hash__", [ids](Self self) { return py::hash(ids(self)); })
      .method("__repr__", [](Self self) { return self.get().to_set().text(); });
}

void bind_block(py::module_& module) {
  BoundClass<HeldBlock>(module, "Block")
      .constructor([] { return HeldBlock(); })
      .identified_by([](HeldBlock block) { return block.value.number(); })
      .property("value", [](HeldBlock block) { return block.value; })
      .property("slot", &Block::slot)
      .property("height", &Block::height)
      .property("proposer", &Block::proposer)
      .property("payload", &Block::payload)
      .property("parent", &Block::parent)
      .method("ancestor", &Block::ancestor, arg("height"))
      .method("up_to_slot", &Block::up_to_slot, arg("slot"))
      .method("extends", &Block::extends, arg("other"))
      .method("__repr__", [](HeldBlock block) { return block_text(block.value); });
}

std::string message_text(const HeldMessage& held) {
  const Message message = held.get();
  return fmt::format("<{} {} from party {}>", current_store().declared(message.kind()).name,
                     message.value().text(), message.signer());
}

void bind_message(py::module_& module) {
  using Self = const HeldMessage&;
  BoundClass<HeldMessage>(module, "Message")
      .identified_by([](Self self) { return self.get().digest(); })
      .property("signer", &Message::signer)
      .property("kind", &Message::kind)
      .property("value", &Message::value)
      .property("block", [](Self self) { return block_of(self.get()); })
      .property("carried", &Message::carried)
      .property("weight", &Message::weight)
      .property("stamp", &Message::stamp)
      .property("number", &Message::number)
      .property("sets", [](Self self) { return std::pair(self.get().set(0), self.get().set(1)); })
      .property("valid", &Message::valid)
      .property("ticket", &Message::ticket)
      .method("__repr__", [](Self self) { return message_text(self); });
}

void bind_message_sets(py::module_& module) {
  using Self = const HeldMessages&;
  const auto of = [](Self self, Kind kind, std::optional<Round> stamp) {
    return stamp ? self.get().of(kind, *stamp) : self.get().of(kind);
  };
  const auto signed_by = [](Self self, py::handle signers) {
    const bool is_one = py::isinstance<py::int_>(signers);
    return is_one ? self.get().from(*party_set_from(signers).begin())
                  : self.get().from(parties_from(signers));
  };
  const auto where = [](Self self, const py::function& keep) {
    return self.get().where([&](Content content) -> bool { return py::bool_(keep(content)); });
  };
  BoundClass<HeldMessages>(module, "Messages")
      .constructor([](Messages messages) { return HeldMessages(messages); },
                   arg("messages") = py::none())
      .identified_by([](Self self) { return self.get().digest(); })
      .method("__len__", &Messages::size)
      .method("__iter__", [](Self self) { return py::iter(py::cast(self.get().list())); })
      .method("__contains__",
              [](Self self, const HeldMessage& one) { return self.get().contains(one.get()); })
      .method("__or__", &Messages::operator|)
      .method("__and__", &Messages::operator&)
      .method("__sub__", &Messages::operator-)
      .method("__repr__", [](Self self) { return py::repr(py::cast(self.get().list())); })
      .method("of", of, arg("kind"), arg("stamp") = py::none())
      .method("with_value", &Messages::with, arg("value"))
      .method("signed_by", signed_by, arg("signers"))
      .method("not_signed_by", &Messages::not_from, arg("signers"))
      .method("where", where, arg("keep"))
      .method("count", &Messages::count)
      .method("signers", &Messages::signers)
      .method("equivocators", &Messages::equivocators)
      .method("values", &Messages::values)
      .method("conflicting", &Messages::conflicting)
      .method("smallest_value", &Messages::smallest_value)
      .method("plurality", &Messages::plurality)
      .method("heaviest", &Messages::heaviest)
      .method("best_ticket", &Messages::best_ticket)
      .method("carried", &Messages::carried)
      .method("carried_by_majority", &Messages::carried_by_majority)
      .method("origins_carried_by_majority", &Messages::origins_carried_by_majority)
      .method("groups", &Messages::groups)
      .method("content", &Messages::content);
}

}  // namespace

void bind_messages(py::module_& module) {
  bind_numbers(module);
  bind_parties(module);
  bind_block(module);
  bind_message(module);
  bind_message_sets(module);
  BoundClass<HeldTree>(module, "BlockTree")
      .method("longest", &BlockTree::longest, arg("known"))
      .method("ghost", &BlockTree::ghost, arg("votes"), arg("known"))
      .method("supported", &BlockTree::supported, arg("votes"), arg("needed"))
      .method("extending", &BlockTree::extending, arg("votes"), arg("block"))
      .method("latest", &BlockTree::latest, arg("votes"), arg("first"), arg("last"));
}

}  // namespace sleepysim::python
