#include "reports/page/coastlines.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <nlohmann/json.hpp>

#include "support/assets.hpp"

namespace sleepysim {
namespace {

std::uint64_t shapefile_number(std::string_view bytes, std::size_t at, std::size_t size,
                               std::endian order = std::endian::little) {
  std::uint64_t number = 0;
  for (std::size_t index = 0; index < size; ++index) {
    const char byte = bytes.at(at + (order == std::endian::big ? index : size - 1 - index));
    number = number << 8U | static_cast<unsigned char>(byte);
  }
  return number;
}

Json rounded_coastline(std::string_view points, std::size_t first, std::size_t end) {
  const auto tenths = [&](std::size_t at) {
    return std::lround(10 * std::bit_cast<double>(shapefile_number(points, at, 8)));
  };
  Json steps = Json::array();
  long east = 0;
  long north = 0;
  for (std::size_t point = first; point < end; ++point) {
    const long longitude = tenths(16 * point);
    const long latitude = tenths(16 * point + 8);
    if (point > first && longitude == east && latitude == north) continue;
    steps.push_back(longitude - east);
    steps.push_back(latitude - north);
    east = longitude;
    north = latitude;
  }
  return steps;
}

/// A shape is its type, its bounding box, two counts, where each part starts, and the points.
void add_coastlines_of_shape(std::string_view shape, Json& lines) {
  constexpr std::uint64_t poly_line = 3;
  constexpr std::uint64_t polygon = 5;
  constexpr std::size_t counts_at = 36;
  constexpr std::size_t starts_at = 44;
  const std::uint64_t type = shapefile_number(shape, 0, 4);
  if (type != poly_line && type != polygon) return;
  const std::size_t parts = shapefile_number(shape, counts_at, 4);
  const auto start_of = [&](std::size_t part) {
    return shapefile_number(shape, part < parts ? starts_at + 4 * part : counts_at + 4, 4);
  };
  const std::string_view points = shape.substr(starts_at + 4 * parts);
  for (std::size_t part = 0; part < parts; ++part) {
    Json line = rounded_coastline(points, start_of(part), start_of(part + 1));
    if (line.size() > 2) lines.push_back(std::move(line));
  }
}

}  // namespace

Json coastlines_of(std::string_view shapefile) {
  constexpr std::size_t file_header = 100;
  constexpr std::size_t shape_header = 8;
  Json lines = Json::array();
  for (std::string_view rest = shapefile.substr(file_header); !rest.empty();) {
    const std::size_t size = 2 * shapefile_number(rest, 4, 4, std::endian::big);
    add_coastlines_of_shape(rest.substr(shape_header, size), lines);
    rest = rest.substr(shape_header + size);
  }
  return lines;
}

Json world_coastlines() {
  constexpr std::string_view name = "natural-earth/coastlines.shp";
  return asset_names(name).empty() ? Json::array() : coastlines_of(asset(name));
}

}  // namespace sleepysim
