# shellcheck shell=bash disable=SC2034 # the variables are for the scripts that source this
# What the scripts in tools/ share. Sourcing it goes to the top of the checkout.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "${BASH_SOURCE[0]}")/.."

jobs=$(getconf _NPROCESSORS_ONLN)
python=$PWD/build/venv/bin/python

# A need is PACKAGE=PROOF: Debian's name for it, and a command, a header or a function that shows it is here.
build_needs=(gcc=cc libc6-dev=stdio.h make=make cmake=cmake re2c=re2c lemon=lemon zlib1g-dev=zlib.h
    libzstd-dev=zstd.h python3-pip=has_pip libbz2-dev=bzlib.h liblzma-dev=lzma.h)
developer_needs=("${build_needs[@]}" libcmocka-dev=cmocka.h libexpat1-dev=expat.h python3-venv=has_python_venv
    python3-dev=has_python_headers ca-certificates=has_no_apt git=git)
test_needs=("${developer_needs[@]}" dpkg-dev=has_no_apt file=file groff-base=groff libxml2-utils=xmllint mawk=mawk
    ncompress=compress pkgconf=pkg-config valgrind=valgrind vim=vim zsh=zsh)
lint_needs=("${developer_needs[@]}" clang-format=clang-format clang-tidy=clang-tidy shellcheck=shellcheck)
sanitizer_needs=(clang=clang libclang-rt-dev=has_no_apt llvm=llvm-symbolizer)
cross_needs=(qemu-user=qemu-s390x gcc-s390x-linux-gnu=s390x-linux-gnu-gcc libc6-dev-s390x-cross=has_no_apt
    gcc-i686-linux-gnu=i686-linux-gnu-gcc libc6-dev-i386-cross=has_no_apt)

has_no_apt() {
    ! command -v apt-get
}

has_pip() {
    python3 -m pip --version
}

has_python_venv() {
    python3 -c 'import ensurepip, venv'
}

has_python_headers() {
    [[ -f $(python_headers)/Python.h ]]
}

python_headers() {
    python3 -c 'import sysconfig; print(sysconfig.get_path("include"))'
}

is_present() {
    local package=${1%=*} proof=${1#*=}
    [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package") == installed ]] && return
    case $proof in
    has_*) "$proof" ;;
    *.h) cc -E -include "$proof" - </dev/null ;;
    *) command -v "$proof" ;;
    esac
} >/dev/null 2>&1

# Shows the output of a command only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}

# install_missing NEED...
install_missing() {
    local need missing=() as_root=(env)
    for need; do
        [[ " ${missing[*]} " == *" ${need%=*} "* ]] || is_present "$need" || missing+=("${need%=*}")
    done
    ((${#missing[@]})) || return 0
    if has_no_apt >/dev/null; then
        echo "Install these, which have Debian's names here, and run $0 again: ${missing[*]}" >&2
        return 2
    fi
    if ((EUID != 0)); then
        command -v sudo >/dev/null || {
            echo "There is no sudo. Run this as root, then $0 again:" >&2
            echo "  apt-get update && apt-get install ${missing[*]}" >&2
            return 2
        }
        as_root=(sudo env)
    fi
    echo "Installing with apt-get$( ((EUID == 0)) || echo ', through sudo'): ${missing[*]}"
    local apt=("${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3)
    # One unreachable source fails the update, though the packages may come from another.
    quietly "${apt[@]}" update || true
    quietly "${apt[@]}" install --yes --no-install-recommends "${missing[@]}"
}

# Keeps build/venv up to date with the requirement files.
install_python_tools() {
    local file arguments=() files=(tools/requirements.txt tools/python/requirements*.txt)
    local stamp=build/venv/requirements.txt
    cat "${files[@]}" | cmp -s - "$stamp" && "$python" -c '' && return
    echo "Installing with pip, into build/venv: $(sed 's/#.*//; /^ *$/d' "${files[@]}" | paste -sd ' ')"
    for file in "${files[@]}"; do
        arguments+=(--requirement "$file")
    done
    "$python" -m pip --version >/dev/null 2>&1 || quietly python3 -m venv --clear build/venv
    quietly "$python" -m pip install "${arguments[@]}"
    cat "${files[@]}" >"$stamp"
}

# build FOLDER [CMAKE_OPTION...]
build() {
    tools/nanoarrow/fetch || true # the rest of belvm works without it
    echo "Building in $1/"
    quietly cmake -B "$@"
    quietly cmake --build "$1" --parallel "$jobs"
}

# run_tests FOLDER [CTEST_OPTION...]
run_tests() {
    (cd "$1" && ctest --parallel "$jobs" --output-on-failure --no-tests=error "${@:2}")
}
