clean <- data.frame(
  id = c("rs1", "caf\u00e9", "rs3"), a = c(0.5, -1.25, 3e-8), b = c(-0.125, 2, 10.5)
)
lines <- c("id,a,b", "rs1,0.5,-0.125", "caf\u00e9,-1.25,2", "rs3,3e-8,10.5")
with_sep <- function(sep, x = lines) gsub(",", sep, x, fixed = TRUE)

test_that("separators, decimal marks and surroundings give the clean table", {
  forms <- list(
    clean = lines,
    tabs = with_sep("\t"),
    bars = with_sep("|"),
    padded = paste0("  ", with_sep("   "), " "),
    tabs_and_spaces = c(with_sep(" ", lines[1]), with_sep("\t", lines[-1])),
    semicolons = chartr(".,", ",;", lines),
    spaces_decimal_comma = chartr(".,", ", ", lines),
    quoted_decimal_comma = paste0('"', chartr(".", ",", with_sep('"@"')), '"') |>
      gsub(pattern = "@", replacement = ","),
    stray_spaces = paste0(with_sep(" ,\u00a0"), " "),
    minus = gsub("-", "\u2212", lines),
    title = c("Table S1, effects of 3 SNPs", "", lines),
    padded_title = c("Table S1,,", "Rows,3,", ",,", lines),
    spaced_title = c("Supplementary table one", with_sep(" ")),
    sep_line = c("sep=;", with_sep(";")),
    comments = c(rep("##contig=<ID=1,length=2,a=3>", 3000), "# a, b, c", lines, "# done"),
    blanks = c("", lines[1:2], "", "  ", lines[3:4], "", ""),
    row_names = c(lines[1], paste0(1:3, ",", lines[-1])),
    row_name_column = paste0(c('""', 1:3), ",", lines),
    trailing_separator = paste0(lines, ","),
    trailing_in_data = c(lines[1], paste0(lines[-1], ",")),
    trailing_in_header = c(paste0(lines[1], ","), lines[-1]),
    trailing_once = c(lines[1:3], paste0(lines[4], ",,")),
    fenced = c("```csv", lines, "```")
  )
  for (form in names(forms)) expect_equal(read_all(local_lines(forms[[form]])), clean, label = form)
})

test_that("encodings, line endings and compression give the clean table", {
  marked <- c(paste0("\ufeff", lines[1]), lines[-1])
  bytes <- text_bytes(lines)
  forms <- list(
    crlf = text_bytes(lines, "\r\n"),
    cr = text_bytes(lines, "\r"),
    mixed = text_bytes(lines, c("\n", "\r", "\r\n", "")),
    bom = text_bytes(marked),
    latin1 = text_bytes(lines, encoding = "latin1"),
    utf16le = text_bytes(marked, "\r\n", "UTF-16LE"),
    utf16be = text_bytes(marked, encoding = "UTF-16BE"),
    utf16_unmarked = text_bytes(lines, encoding = "UTF-16LE"),
    utf32 = text_bytes(marked, encoding = "UTF-32LE"),
    gzip = gzip_bytes(bytes),
    gzip_utf16 = gzip_bytes(text_bytes(marked, encoding = "UTF-16LE")),
    members = c(gzip_bytes(bytes[1:20]), gzip_bytes(bytes[-(1:20)])),
    bgzip = c(bgzip_block(bytes[1:20]), bgzip_block(bytes[-(1:20)]), bgzip_block(raw()))
  )
  for (form in names(forms)) expect_equal(read_all(local_bytes(forms[[form]])), clean, label = form)
  expect_equal(read_all(local_bytes(bytes, ".gz")), clean)
})

test_that("columns come back as asked", {
  table <- open_table(local_lines(c("##x", "#CHROM\tA1\tP", "01\tT\t.", "2\t-\t0.5")), NULL)
  expect_identical(table$preamble, "##x")
  expect_identical(
    as.list(read_columns(table, c("P", "#CHROM", "A1"), NULL, text = 1:2)),
    list(P = c(NA, 0.5), `#CHROM` = c("01", "2"), A1 = c("T", "-"))
  )
})

test_that("trait names above a repeated header join it", {
  body <- c("SNP,beta,se,beta,se", "rs1,1,2,3,4", "rs2,5,6,7,8")
  header <- function(above) open_table(local_lines(c(above, body)), NULL)$header
  expect_identical(header(",LDL,,CAD,"), c("SNP", "LDL_beta", "LDL_se", "CAD_beta", "CAD_se"))
  expect_identical(header(",,LDL,,CAD"), c("SNP", "beta", "se", "beta", "se"))
})

long <- c("id,a,b", sprintf("rs%d,%.6f,%.6f", 1:9000, sin(1:9000), cos(1:9000)))

test_that("a ragged line is an error wherever it is, and a comment is not", {
  for (at in c(2, 3, 4, 60, 150, 5000, 9001)) {
    for (line in c("rs0,1", "rs0,1,2,3", "A note.")) {
      expect_error(
        read_all(local_lines(replace(long, at, line))), paste0("Line ", at, " has"),
        class = "srivw_error_file"
      )
    }
    expect_identical(nrow(read_all(local_lines(replace(long, at, "# a note")))), 8999L)
  }
})

test_that("truncated and damaged archives are errors", {
  bytes <- text_bytes(long)
  gzip <- gzip_bytes(bytes)
  first <- text_bytes(long[1:2000])
  damaged <- list(
    gzip[1:5], gzip[1:200], gzip[1:40000], utils::head(gzip, -3), c(gzip, gzip[1:3000]),
    replace(gzip, 30000:30010, as.raw(0)), bgzip_block(first)
  )
  for (content in damaged) {
    expect_error(read_all(local_bytes(content)), "truncated", class = "srivw_error_file")
  }
})

test_that("a name is only ever a local path", {
  withr::local_dir(withr::local_tempdir())
  expect_error(open_table("touch made", NULL), "does not exist", class = "srivw_error_file")
  expect_false(file.exists("made"))
  expect_error(open_table("file://absent.csv", NULL), "URL", class = "srivw_error_file")
  for (name in c("stdin", "echo {a} (1).csv")) {
    writeBin(text_bytes(lines), file.path(".", name))
    expect_equal(read_all(name), clean)
  }
})

test_that("what is no table is refused by name", {
  refused <- function(path, cause) expect_error(read_all(path), cause, class = "srivw_error")
  refused(tempdir(), "folder")
  refused(local_bytes(raw()), "empty")
  refused(local_lines(c("", " ")), "no table")
  refused(local_bytes(as.raw(rep(0:255, 4))), "neither")
  env <- environment()
  magic <- function(...) local_bytes(c(as.raw(c(...)), text_bytes(lines)), env = env)
  refused(magic(0x28, 0xb5, 0x2f, 0xfd), "zstd -d")
  refused(magic(charToRaw("PAR1")), "read_parquet")
  refused(local_bytes(gzip_bytes(c(charToRaw("BCF"), as.raw(c(2, 2))))), "bcftools view")
  refused(local_bytes(gzip_bytes(c(raw(257), charToRaw("ustar")))), "tar -xf")
  refused(local_lines(c("<!DOCTYPE html>", "<p>404</p>")), "web page")
})

test_that("numbers are parsed strictly, in memory and in files", {
  good <- c("1", "-.5", "+2.", "1E-3", "\u22120.5", "\u2013 2", "2.5\u00d710\u22123", "-Inf")
  missing <- c("", "NA", "n/a", "NaN", ".", "-", "NULL", "#N/A", "#DIV/0!", "\u2014")
  bad <- c("1,5", "0x1A", "1e", "1e-", "1.2.3", "<0.01", "5%", "(1)", "1 2", "TRUE", "2024-05-01")
  bad <- c(bad, "+", "-.", "e5", ".e5", "1-")
  values <- c(1, -0.5, 2, 1e-3, -0.5, -2, 2.5e-3, -Inf, rep(NA, length(missing)))
  expect_identical(parse_numbers(c(good, missing)), list(value = values, bad = integer()))
  expect_identical(parse_numbers(bad)$bad, seq_along(bad))
  expect_identical(parse_numbers(c("1,5", "1.5"), ","), list(value = c(1.5, NA), bad = 2L))

  cell <- function(x) read_all(local_lines(c("id\ta", "rs1\t0.5", "rs2\t0.5", paste0("rs3\t", x))))
  read <- vapply(c(good, missing), function(x) cell(x)$a[3], 0, USE.NAMES = FALSE)
  expect_equal(replace(read, is.na(read), NA), values)
  for (x in bad) expect_error(cell(x), "row 3", class = "srivw_error_type", label = x)
})
