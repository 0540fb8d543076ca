// Distances on the Earth, and the time that light takes to cover them in fibre.
#pragma once

#include <span>

#include "sim/network/topology.hpp"
#include "sleepysim/basics.hpp"
#include "support/input_error.hpp"

namespace sleepysim::platforms {

/// How much longer than the great circle a cable is taken to be, where nothing says.
inline constexpr double default_stretch = 1.5;

/// Two kilometres of fibre: places that share their coordinates are taken to share a city.
inline constexpr Time least_derived_latency = 10'000;

double great_circle_km(Coordinates from, Coordinates to);
/// At 200,000 km/s, rounded to nanoseconds.
Time fibre_latency(double kilometres);
/// The centre on the sphere, so that it is right across the 180th meridian. `points` is not empty.
Coordinates centre_of(std::span<const Coordinates> points);
/// Throws InputError if they are out of range.
Coordinates checked_coordinates(double latitude, double longitude, const Place& place);

}  // namespace sleepysim::platforms
