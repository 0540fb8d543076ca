// Latencies between named sites, from any layout of matrix.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "platforms/import/source.hpp"
#include "support/cells.hpp"

namespace sleepysim::platforms {

/// Keeps numbers rather than times until the end, since the last line may give their unit.
class Measurements {
 public:
  /// `heading` is what the file calls the times, if anything.
  Measurements(Source& source, Note heading, char separator = ',');

  /// Adds the site if it is new. Names with one `site_key` are one site.
  SiteId site(const std::string& name, int line);
  bool has_site(const std::string& name) const { return id_of_spelling_.contains(name); }
  void add(SiteId from, SiteId to, std::string_view cell, int line);
  /// Keeps every measured time, and fills in the others.
  Matrix complete();

 private:
  struct Sample {
    double amount;
    double nanoseconds_per_unit;
    int line;
    std::uint32_t pair : 24;
    bool has_doubtful_comma : 1;
  };

  struct Spelling {
    std::size_t cells = 0;
    Note example;
  };

  bool commas_group_thousands() const;
  std::vector<Time> read_samples();

  Source& source_;
  Note heading_;
  char separator_;
  std::vector<Site> sites_;
  std::unordered_map<std::string, SiteId> id_of_spelling_;
  std::unordered_map<std::string, SiteId> id_of_key_;
  std::deque<Sample> samples_;
  /// For each DecimalMark.
  std::array<Spelling, 5> spellings_;
  std::size_t marked_unmeasured_ = 0;
};

}  // namespace sleepysim::platforms
