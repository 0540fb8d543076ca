// Messages and steps that several protocol boxes have word for word.
#pragma once

#include <optional>
#include <string>

#include "sleepysim/protocol.hpp"

namespace sleepysim {

/// A message for a value that carries messages of kind `of` for that value, or is for bottom.
KindSpec certificate(std::string name, Round round, std::string of);
/// The same, but never for bottom, and invalid with fewer than `needed` signers inside.
KindSpec quorum_certificate(std::string name, Round round, std::string of, int needed);
/// A message with no value of its own that carries any messages of kind `of`.
KindSpec bundle(std::string name, Round round, std::string of);

/// Multicasts a certificate for `value` from those of `evidence` that are for it.
void certify(Turn& turn, Kind kind, Value value, Messages evidence);

/// Decides the best-supported value of the `decided` messages if `needed` parties sent it.
void follow_deciders(Turn& turn, Messages decided, int witnesses, int needed);

/// The value of the certificate with the most signers from `counted` inside. Bottom if none.
Value heaviest_among(Messages certificates, Parties counted);

/// The votes for the heaviest value that outweigh every vote for another value.
Messages unrivalled(Messages votes);

/// The votes that carry echoes from at least `weight` parties: for `value`, if one is given.
Messages weighing(Messages votes, int weight, std::optional<Value> value);

/// The fewest correct parties that keep the bound beside so many corrupt ones.
int correct_needed(Rho rho, int corrupt);

}  // namespace sleepysim
