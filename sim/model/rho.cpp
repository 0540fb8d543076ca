#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "sleepysim/basics.hpp"

namespace sleepysim {
namespace {

// Products of two 64-bit counts must stay exact.
__extension__ using Wide = __int128;

constexpr std::string_view golden_text = "1-1/phi";
constexpr std::string_view root_two_text = "1-1/sqrt(2)";
constexpr std::string_view plastic_text = "1/psi^3";
constexpr std::size_t most_rho_digits = 18;

struct Fraction {
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;
};

std::optional<std::int64_t> read_digits(std::string_view text) {
  if (text.empty() || text.size() > most_rho_digits || text.front() == '-') return std::nullopt;
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::optional<Fraction> read_decimal(std::string text) {
  std::size_t places = 0;
  if (text.ends_with('%')) {
    text.pop_back();
    places = 2;
  }
  if (const std::size_t point = text.find_first_of(".,"); point != std::string::npos) {
    text.erase(point, 1);
    places += text.size() - point;
  }
  const auto digits = read_digits(text);
  if (!digits || places > most_rho_digits) return std::nullopt;
  Fraction fraction{*digits, 1};
  for (; places > 0; --places) fraction.denominator *= 10;
  return fraction;
}

std::optional<Fraction> read_fraction(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) return read_decimal(text);
  const auto numerator = read_digits(text.substr(0, slash));
  const auto denominator = read_digits(text.substr(slash + 1));
  if (!numerator || !denominator) return std::nullopt;
  return Fraction{*numerator, *denominator};
}

/// f < h / psi exactly if f^3 + f^2 h < h^3.
std::strong_ordering compare_with_plastic(std::int64_t corrupt, std::int64_t correct) {
  const auto compare = [](const auto& f, const auto& h) {
    if (f * f * (f + h) < h * h * h) return std::strong_ordering::less;
    return f == 0 ? std::strong_ordering::equal : std::strong_ordering::greater;
  };
  // Counts of parties fit the fast type; the terms of a long fraction do not.
  if (corrupt + correct <= std::numeric_limits<int>::max())
    return compare(Wide{corrupt}, Wide{correct});
  return compare(boost::multiprecision::int256_t(corrupt),
                 boost::multiprecision::int256_t(correct));
}

}  // namespace

Rho::Rho(std::int64_t numerator, std::int64_t denominator) {
  if (numerator <= 0 || numerator > denominator) {
    throw std::invalid_argument("rho must be above 0 and at most 1");
  }
  const std::int64_t common = std::gcd(numerator, denominator);
  numerator_ = numerator / common;
  denominator_ = denominator / common;
  approximate_ = static_cast<double>(numerator_) / static_cast<double>(denominator_);
}

Rho Rho::golden() {
  return {Form::golden, 0.3819660112501051};
}

Rho Rho::plastic() {
  return {Form::plastic, 0.4301597090019468};
}

Rho Rho::root_two() {
  return {Form::root_two, 0.2928932188134524};
}

std::optional<Rho> Rho::parse(std::string_view text) {
  std::string plain;
  for (const unsigned char letter : text) {
    if (letter != ' ') plain += static_cast<char>(std::tolower(letter));
  }
  if (plain == golden_text) return golden();
  if (plain == plastic_text) return plastic();
  if (plain == root_two_text) return root_two();
  const auto fraction = read_fraction(plain);
  if (!fraction || fraction->numerator <= 0 || fraction->numerator > fraction->denominator) {
    return std::nullopt;
  }
  return Rho(fraction->numerator, fraction->denominator);
}

// Compares part with rho * whole. The irrational forms compare the rest with (1 - rho) * whole.
std::strong_ordering Rho::compare_share(std::int64_t part, std::int64_t whole) const {
  if (form_ == Form::fraction) return Wide{part} * denominator_ <=> Wide{whole} * numerator_;
  const Wide rest = whole - part;
  if (rest < 0) return std::strong_ordering::greater;
  if (form_ == Form::plastic) return compare_with_plastic(part, static_cast<std::int64_t>(rest));
  const Wide square = Wide{whole} * whole;
  return form_ == Form::golden ? square <=> rest * rest + rest * whole : square <=> 2 * rest * rest;
}

bool Rho::bounds(int corrupt, int awake) const {
  return std::is_lt(compare_share(corrupt, awake));
}

int Rho::most_corrupt(int total) const {
  // The floating-point product is only a starting point, and is never too low.
  int count = static_cast<int>(approximate_ * total) + 1;
  while (count >= 0 && !bounds(count, total)) --count;
  return count;
}

int Rho::more_than_share(int total) const {
  const int count = most_corrupt(total) + 1;
  return std::is_eq(compare_share(count, total)) ? count + 1 : count;
}

std::string Rho::text() const {
  if (form_ == Form::golden) return std::string(golden_text);
  if (form_ == Form::root_two) return std::string(root_two_text);
  if (form_ == Form::plastic) return std::string(plastic_text);
  if (denominator_ == 1) return "1";
  constexpr std::int64_t million = 1'000'000;
  if (denominator_ < 10 || million % denominator_ != 0) {
    return std::to_string(numerator_) + "/" + std::to_string(denominator_);
  }
  std::string digits = std::to_string(million + numerator_ * (million / denominator_));
  digits.erase(digits.find_last_not_of('0') + 1);
  return "0." + digits.substr(1);
}

std::strong_ordering operator<=>(const Rho& left, const Rho& right) {
  if (left.form_ == Rho::Form::fraction) {
    return right.compare_share(left.numerator_, left.denominator_);
  }
  if (right.form_ == Rho::Form::fraction) {
    // A fraction never equals an irrational bound.
    return std::is_lt(left.compare_share(right.numerator_, right.denominator_))
               ? std::strong_ordering::greater
               : std::strong_ordering::less;
  }
  // The irrational bounds lie far apart.
  return std::lround(left.approximate_ * 100) <=> std::lround(right.approximate_ * 100);
}

}  // namespace sleepysim
