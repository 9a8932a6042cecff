#include <cmath>
#include <string>
#include <string_view>

#include "bind_text.h"
#include "core/gwas/text.h"
#include "core/gwas/variant_id.h"

using srivw::set_text;
using srivw::text_at;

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
    const std::size_t gap = id.rest.find_first_of(":_/");
    const std::string_view last = gap == std::string_view::npos ? "" : id.rest.substr(gap + 1);
    set_text(chr, i, id.chromosome);
    set_text(ref, i, id.rest.substr(0, gap));
    set_text(alt, i, last.substr(0, last.find_first_of(":_")));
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
    keys[i] = static_cast<double>(srivw::site_key(srivw::place_of(name, pos[i])));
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
