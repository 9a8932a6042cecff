#include <Rcpp/Lightest>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "core/gwas/lines.h"
#include "core/gwas/sieve.h"
#include "core/gwas/variant_id.h"

namespace {

// NA is empty.
std::string_view text_at(SEXP strings, R_xlen_t i) {
  SEXP string = STRING_ELT(strings, i);
  if (string == NA_STRING) return {};
  return {CHAR(string), static_cast<std::size_t>(LENGTH(string))};
}

// Empty is NA.
void set_text(SEXP strings, R_xlen_t i, std::string_view text) {
  SET_STRING_ELT(strings, i,
                 text.empty()
                     ? NA_STRING
                     : Rf_mkCharLenCE(text.data(), static_cast<int>(text.size()), CE_UTF8));
}

srivw::TableLayout as_layout(const Rcpp::List& layout) {
  const Rcpp::IntegerVector columns = layout["columns"];
  const Rcpp::List keys = layout["keys"];
  const auto column = [&](const char* role) { return static_cast<int>(columns[role]) - 1; };
  const auto number = [&](const char* role) {
    return srivw::NumberCell{column(role), Rcpp::as<std::string>(keys[role])};
  };
  return {Rcpp::as<std::string>(layout["sep"]).at(0),
          Rcpp::as<std::string>(layout["dec"]).at(0),
          Rcpp::as<std::size_t>(layout["width"]),
          Rcpp::as<int>(layout["title_lines"]),
          Rcpp::as<bool>(layout["has_header"]),
          column("snp"),
          column("variant"),
          column("chr"),
          column("pos"),
          column("test"),
          column("vcf_keys"),
          number("p"),
          number("effect"),
          number("se"),
          Rcpp::as<bool>(layout["effect_is_ratio"])};
}

srivw::Significance as_significance(const std::vector<double>& bounds) {
  return {{bounds.at(0), bounds.at(1)}, {-bounds.at(2), bounds.at(2)}};
}

}  // namespace

// `screen` is empty, or holds `null_keys` and the bounds `insignificant` and `null`: the lowest and
// highest value of the p column, and the greatest size of z.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_sieve(const std::string& from, const std::string& to, const Rcpp::List& layout,
                      const std::vector<double>& wanted, const Rcpp::List& screen, int most_rows) {
  srivw::SieveRequest request{
      {wanted.begin(), wanted.end()}, std::nullopt, static_cast<std::size_t>(most_rows)};
  if (screen.size() > 0) {
    request.screen = {as_significance(screen["insignificant"]), as_significance(screen["null"]),
                      Rcpp::as<std::size_t>(screen["null_keys"])};
  }
  const srivw::SieveResult result =
      srivw::sieve_table(from, to, as_layout(layout), request, Rcpp::checkUserInterrupt);
  const Rcpp::NumericVector null_keys(result.null_keys.begin(), result.null_keys.end());
  return Rcpp::List::create(Rcpp::Named("kept") = result.kept, Rcpp::Named("rows") = result.rows,
                            Rcpp::Named("complete") = result.all_named_and_placed,
                            Rcpp::Named("null_keys") = null_keys);
}

// Each ID's kind: 0 missing, 1 a position, 2 a name, 3 an rsID, 4 an rsID that needs tidying.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector core_id_kinds(const Rcpp::CharacterVector& ids) {
  Rcpp::IntegerVector kinds(ids.size());
  for (R_xlen_t i = 0; i < ids.size(); ++i) {
    const std::string_view text = text_at(ids, i);
    const srivw::VariantId id = srivw::parse_variant_id(text);
    const bool untidy = id.kind == srivw::IdKind::kRsid &&
                        (id.name.size() < text.size() || text.substr(0, 2) != "rs");
    kinds[i] = static_cast<int>(id.kind) + (untidy ? 1 : 0);
  }
  return kinds;
}

// The chromosome, position and next two parts of IDs such as "1:100:A:G".
// [[Rcpp::export(rng = false)]]
Rcpp::List core_id_parts(const Rcpp::CharacterVector& ids) {
  Rcpp::CharacterVector chr(ids.size());
  Rcpp::CharacterVector ref(ids.size());
  Rcpp::CharacterVector alt(ids.size());
  Rcpp::NumericVector pos(ids.size(), NA_REAL);
  for (R_xlen_t i = 0; i < ids.size(); ++i) {
    srivw::VariantId id = srivw::parse_variant_id(text_at(ids, i));
    if (id.kind == srivw::IdKind::kPosition) {
      pos[i] = id.position;
    } else {
      id = {};
    }
    const std::size_t gap = id.rest.find_first_of(":_");
    set_text(chr, i, id.chromosome);
    set_text(ref, i, id.rest.substr(0, gap));
    set_text(alt, i, gap == std::string_view::npos ? "" : id.rest.substr(gap + 1));
  }
  return Rcpp::List::create(Rcpp::Named("chr") = chr, Rcpp::Named("pos") = pos,
                            Rcpp::Named("ref") = ref, Rcpp::Named("alt") = alt);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_name_keys(const Rcpp::CharacterVector& names) {
  Rcpp::NumericVector keys(names.size(), NA_REAL);
  for (R_xlen_t i = 0; i < names.size(); ++i) {
    const srivw::VariantId id = srivw::parse_variant_id(text_at(names, i));
    if (!id.name.empty()) keys[i] = static_cast<double>(srivw::name_key(id.name));
  }
  return keys;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_site_keys(const Rcpp::CharacterVector& chr,
                                   const Rcpp::NumericVector& pos) {
  Rcpp::NumericVector keys(chr.size(), NA_REAL);
  for (R_xlen_t i = 0; i < chr.size() && i < pos.size(); ++i) {
    const std::string_view name = text_at(chr, i);
    if (name.empty() || std::isnan(pos[i])) continue;
    keys[i] = static_cast<double>(srivw::site_key(name, pos[i]));
  }
  return keys;
}

// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector core_vcf_values(const Rcpp::CharacterVector& keys,
                                      const Rcpp::CharacterVector& values, const std::string& key) {
  Rcpp::CharacterVector found(keys.size());
  for (R_xlen_t i = 0; i < keys.size() && i < values.size(); ++i) {
    set_text(found, i, srivw::keyed_value(text_at(keys, i), text_at(values, i), key));
  }
  return found;
}
