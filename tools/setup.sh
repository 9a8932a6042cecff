# Sourced by the other tools. Installs what is missing, then srivw itself, into .rlib in the
# checkout, and puts that library first. The array `needs` names further packages to install.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir -p "$root/.rlib"
export R_LIBS="$root/.rlib${R_LIBS:+:$R_LIBS}"
export MAKEFLAGS="${MAKEFLAGS:--j$(getconf _NPROCESSORS_ONLN)}"

Rscript "$root/tools/install-needs.R" "$root" ${needs[@]+"${needs[@]}"} >&2
echo "Building srivw; the first time takes a minute or two." >&2
if ! R CMD INSTALL --library="$root/.rlib" "$root" >"$root/.rlib/install.log" 2>&1; then
  cat "$root/.rlib/install.log" >&2
  exit 1
fi
