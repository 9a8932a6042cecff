# What a column's name says. A name is split into words, and the words are looked up here. Patterns
# are regular expressions over whole words; each list has its preferred spelling first.

# Stems that stand alone even where they are glued to others, as in "sebeta" and "a1freq".
word_stems <- paste0(
  "(?:allele|freq(?!uent)(?:uency)?|effect(?:ive)?|pval(?:ue)?|snp|case|control|sample)(?:s\\b)?|",
  "frq|beta|chrom(?:osome)?|maf|info|log(?!i[st])|dbsnp|marker|variant|name|score|size|pos$"
)

abbreviations <- c(
  "eaf|caf" = "ea freq", maf = "minor freq", aaf = "alt freq", raf = "risk freq",
  "fcas|^f a$" = "freq case", "fcon|^f u$" = "freq control", "ncas?" = "n case",
  "ncon?" = "n control", "frq a \\d\\d+" = "freq case", "frq u \\d\\d+" = "freq control",
  lp = "neg log p", "ln ?or" = "log or", lnp = "ln p", "neff" = "n eff",
  "(freq|frequency|frq|af) ([012])" = "freq a \\2"
)

# Words that qualify a column. They are taken out of its name before its kind is sought.
qualifiers <- list(
  build = list(
    GRCh37 = "hg 19|(grch|b|build) 37", GRCh38 = "(hg|grch|b|build) 38",
    NCBI36 = "hg 1[78]|(ncbi|b|build) 36"
  ),
  allele = list(
    other = c(
      "(non|not) ?(effect|eff|effective|coded|tested|risk)( all)?", "other( all)?", "nea|oa",
      "omitted|ax", "(dec|decreasing|baseline|n eff) allele"
    ),
    effect = c(
      "(effect|eff|effective|test|inc|increasing) (allele|all)(?! [012]\\b)",
      "(tested|coded|assessed|counted|testing)( all)?|ea", "^allele effect$",
      "(?<=freq |af |frq )effect|effect(?= (freq|af|frq|frequency))"
    ),
    a0 = "(allele|al|a) 0", a1 = "(allele|al|a) 1", a2 = "(allele|al|a) 2",
    a = "allele a", b = "allele b", ref = "ref|reference", alt = "alt( 1)?|alternate|alternative",
    minor = "minor", major = "major", risk = "risk"
  ),
  people = list(
    case = "cases?|affected", control = "controls?|ctrls?|unaffected"
  ),
  scale = list(
    neg_log = "(neg|negative|minus|m|n) log( 10)?", ln = "ln", log = "log( 10)?"
  ),
  level = list("90" = "90(?= [lu]\\b)|(?<=[lu] )90", "99" = "99(?= [lu]\\b)|(?<=[lu] )99")
)

# The first kind that a name holds is its kind: "beta_se" is a standard error.
column_kinds <- list(
  trait = "^(phenotype|pheno|trait|exposure|outcome|metabolite)( name)?$",
  trait_id = c(
    "^(molecular )?(phenotype|pheno|trait|exposure|outcome) id$", "^id (exposure|outcome)$"
  ),
  group = c(
    "^(gene|protein|probe|seq|analyte|assay|feature)( ?(id|name|symbol))?$",
    "^(tissue|study|cohort|ancestry|population|pop|sex)( (id|name|accession))?$"
  ),
  se = c("se", "standard error", "(std|st|stand) ?err(or)?", "stde|serr"),
  lower = c("l 95|95 l", "lower|low|lo", "lci|lcl|cil|lb|ll", "l(?= ci| *$)"),
  upper = c("u 95|95 u", "upper|high|hi|up", "uci|ucl|ciu|ub|ul", "u(?= ci| *$)"),
  interval = "ci|confidence interval",
  p = c("pval(ues?)?|p val(ue)?", "p", "pv"),
  freq = c("freq(uency|s)?|frq|af"),
  chisq = "chisq|chi (sq|square|squared|2)",
  z = c("z( ?stat(istic)?)?|zval(ue)?", "t or f stat|t( ?stat(istic)?)?|tval(ue)?", "stat(istic)?"),
  odds_ratio = c("odds ?ratio|or", "hazard ?ratio|hr"),
  beta = c("beta|b", "effect", "slope|es|estimate|est|coef|coefficient"),
  info = c("info", "imputation|mach r 2|r 2 hat|imp ?(qual|quality|rsq|r 2)", "rsq|r 2"),
  pos = c("pos|bp", "position|base ?pairs?( location| position)?", "ps|beg|begin|start|location"),
  chr = "chr|chrom|chromosome|chrc|contig|seqnames",
  snp = c("rs ?ids?|rs|dbsnp|ref snp", "snps?", "marker|variant|varid", "ids?|name|predictor"),
  n = c(
    "(n|sample size) (eff|effective)(*SKIP)(*F)|n|sample size|obs ct|nmiss|ntotal|ntot|nobs",
    "num|ns|ss", "(n|sample size) (eff|effective)|effective n|weight"
  ),
  test = "^test$"
)

# Words that change nothing. What is left after these is the column's tag, such as an ancestry.
filler_words <- paste0(
  "alleles?|snps?|marker|variant|rs|ids?|name|number|val|value|score|size|of|beta|effect|slope|or|",
  "odds ratio|hr|ci|95|limit|bound|all|total|sum|samples?|complete|obs|pooled|wald|nominal|imp|",
  "imputation|bp|^x$"
)

# Tags of columns that are about something else: het_pvalue, MinFreq, FreqSE, gene_pos.
foreign_words <- paste0(
  "het|hetero\\w*|hwe?|q|fdr|bonf\\w*|perm\\w*|threshold|miss?|missing|min|max|na|no ?spa|noadj|",
  "int|inter\\w*|dom|rec|gen|genetic|gene|probe|tss|end|cm|proxy|lead|index|target|origin|studies|",
  "hom|freq|frq|af|chr|n|i 2|isq|intercept"
)

as_words <- function(pattern) paste0("\\b(?:", paste(pattern, collapse = "|"), ")\\b")

has_words <- function(words, pattern) grepl(as_words(pattern), words, perl = TRUE)

drop_words <- function(words, pattern) {
  gsub("^ | $", "", gsub(" +", " ", gsub(as_words(pattern), "", words, perl = TRUE)))
}

# "POOLED_ALT_AF", "effectAllele" and "a1freq" become words in lower case, with a space between.
name_words <- function(names) {
  words <- gsub("(?<![[:alnum:]])[-\u2212] ?(?=log)", "neg ", names, TRUE, perl = TRUE)
  words <- tolower(gsub("(?<=[a-z])(?=[A-Z])", " ", words, perl = TRUE))
  words <- gsub(paste0("(", word_stems, "|[0-9]+)"), " \\1 ", words, perl = TRUE)
  words <- trimws(gsub("[^a-z0-9]+", " ", words, perl = TRUE))
  for (short in names(abbreviations)) {
    words <- gsub(as_words(short), abbreviations[[short]], words, perl = TRUE)
  }
  words
}

# A row for each name: its `words`, qualifiers ("" for none), `kind`, spelling's `rank` and `tag`.
describe_names <- function(names) {
  rest <- words <- name_words(names)
  found <- lapply(qualifiers, function(values) character(length(names)))
  for (qualifier in names(qualifiers)) {
    for (value in names(qualifiers[[qualifier]])) {
      pattern <- qualifiers[[qualifier]][[value]]
      at <- which(has_words(rest, pattern))
      found[[qualifier]][at[found[[qualifier]][at] == ""]] <- value
      if (length(at) > 0L) rest[at] <- drop_words(rest[at], pattern)
    }
  }
  kind <- character(length(names))
  rank <- integer(length(names))
  for (candidate in names(column_kinds)) {
    spellings <- column_kinds[[candidate]]
    # "effect_allele.exposure" is not a trait, though "exposure" is all that is left of it.
    searched <- if (startsWith(spellings[[1L]], "^")) words else rest
    at <- which(kind == "" & has_words(searched, spellings))
    if (length(at) == 0L) next
    for (i in rev(seq_along(spellings))) rank[at[has_words(rest[at], spellings[[i]])]] <- i
    kind[at] <- candidate
    rest[at] <- drop_words(rest[at], spellings)
  }
  kind[kind == "odds_ratio" & found$scale != ""] <- "beta"
  kind[kind == "" & found$allele != ""] <- "allele"
  tag <- drop_words(rest, filler_words)
  side <- kind %in% c("trait", "trait_id") & has_words(words, "exposure|outcome")
  tag[side] <- drop_words(words[side], "id|name")
  new_frame(c(list(words = words, kind = kind, rank = rank, tag = tag), found))
}
