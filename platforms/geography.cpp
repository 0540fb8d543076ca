#include "platforms/geography.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

namespace sleepysim::platforms {
namespace {

constexpr double earth_radius_km = 6371;
constexpr double nanoseconds_per_km = 5000;
constexpr double radians_per_degree = std::numbers::pi / 180;

double haversine(double degrees) {
  const double sine = std::sin(degrees * radians_per_degree / 2);
  return sine * sine;
}

// Rounded, because maths libraries disagree in the last bits.
double rounded_degrees(double radians) {
  return std::round(radians / radians_per_degree * 1e5) / 1e5;
}

}  // namespace

double great_circle_km(Coordinates from, Coordinates to) {
  const double narrowing =
      std::cos(from.latitude * radians_per_degree) * std::cos(to.latitude * radians_per_degree);
  const double chord =
      haversine(to.latitude - from.latitude) + narrowing * haversine(to.longitude - from.longitude);
  return 2 * earth_radius_km * std::asin(std::sqrt(std::clamp(chord, 0.0, 1.0)));
}

Time fibre_latency(double kilometres) {
  return std::llround(kilometres * nanoseconds_per_km);
}

Coordinates centre_of(std::span<const Coordinates> points) {
  double x = 0;
  double y = 0;
  double z = 0;
  for (const Coordinates& point : points) {
    const double latitude = point.latitude * radians_per_degree;
    const double longitude = point.longitude * radians_per_degree;
    x += std::cos(latitude) * std::cos(longitude);
    y += std::cos(latitude) * std::sin(longitude);
    z += std::sin(latitude);
  }
  return {rounded_degrees(std::atan2(z, std::hypot(x, y))), rounded_degrees(std::atan2(y, x))};
}

Coordinates checked_coordinates(double latitude, double longitude, const Place& place) {
  if (std::abs(latitude) <= 90 && std::abs(longitude) <= 180) return {latitude, longitude};
  throw InputError(place,
                   fmt::format("the coordinates are out of range: latitude {}, longitude {}",
                               latitude, longitude),
                   "Give degrees: a latitude from -90 to 90 and a longitude from -180 to 180");
}

}  // namespace sleepysim::platforms
