# Sourced by the other tools. Installs what is missing, then srivw itself, into .rlib in the
# checkout, and puts that library first. The array `needs` names groups of Config/Needs/ in
# DESCRIPTION to install too.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir -p "$root/.rlib"
export R_LIBS="$root/.rlib${R_LIBS:+:$R_LIBS}"
export MAKEFLAGS="${MAKEFLAGS:--j$(getconf _NPROCESSORS_ONLN)}"

# Debugging symbols take a third of the compiler's time and nearly all of the library's size. Flags
# of your own are left as they are.
makevars=$(Rscript -e 'cat(tools::makevars_user())')
if [ -z "$makevars" ]; then
  makevars=$root/.rlib/Makevars
  printf '%s += -g0\n' CFLAGS CXXFLAGS CXX{11,14,17,20}FLAGS >"$makevars"
fi

R_MAKEVARS_USER=$makevars Rscript "$root/tools/install-needs.R" "$root" ${needs[@]+"${needs[@]}"} >&2
echo "Building srivw; the first time takes about a minute." >&2
if ! R_MAKEVARS_USER=$makevars R CMD INSTALL --strip --library="$root/.rlib" "$root" \
  >"$root/.rlib/install.log" 2>&1; then
  cat "$root/.rlib/install.log" >&2
  exit 1
fi
rm -f "$root/src/precompiled.h.gch"
