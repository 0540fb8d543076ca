// Controls that each drop one rule of a sound protocol. scenarios/responsive/ breaks them.
#include "protocols/responsive/bracha.hpp"
#include "protocols/responsive/hotstuff.hpp"
#include "protocols/responsive/simplex.hpp"

namespace sleepysim {
namespace {

struct BrachaWithoutAmplifying final : Bracha {
  explicit BrachaWithoutAmplifying(Setup& setup) : Bracha(setup, false) {}
};

const RegisterProtocol<BrachaWithoutAmplifying> flawed_bracha_registration({
    .name = "control-bracha",
    .summary = "bracha, without voting on f + 1 votes",
    .problem = Problem::reliable_broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 3,
    .provenance = "a control, derived from bracha",
    .unsafe = "it is a control, in which one party can deliver and the others never",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::asynchronous,
    .options = Bracha::options(),
});

struct SimplexFinalizingLate final : Simplex {
  explicit SimplexFinalizingLate(Setup& setup) : Simplex(setup, true) {}
};

const RegisterProtocol<SimplexFinalizingLate> flawed_simplex_registration({
    .name = "control-simplex",
    .summary = "simplex, saying `finalize` even after a timeout",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 3,
    .provenance = "a control, derived from simplex",
    .unsafe = "it is a control, which can finalize a block that the next leader skips",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::partially_synchronous,
    .options = Simplex::options(),
});

struct TwoPhaseHotStuff final : HotStuff {
  explicit TwoPhaseHotStuff(Setup& setup) : HotStuff(setup, {"prepare", "commit"}) {}
};

const RegisterProtocol<TwoPhaseHotStuff> flawed_hotstuff_registration({
    .name = "control-hotstuff",
    .summary = "hotstuff with two phases, locking on the first certificate",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 5,
    .provenance = "a control, confirmed in the HotStuff paper's case for a third phase",
    .unsafe = "it is a control, in which a lock that the leader missed can stop every view",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::partially_synchronous,
    .options = HotStuff::options(HotStuff::default_timeout),
});

}  // namespace
}  // namespace sleepysim
