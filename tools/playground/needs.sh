# shellcheck shell=bash disable=SC2034 # the variables are for the scripts that source this
# What tools/playground/build and tools/test-playground share.
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"

playground=tools/playground
playground_needs=("${build_needs[@]}" emscripten=emcc nodejs=node npm=npm)

# Keeps node_modules up to date with the lock file.
install_node_packages() {
    local stamp=$playground/node_modules/installed.json
    cmp -s $playground/package-lock.json $stamp && return
    echo "Installing with npm, into $playground/node_modules: what package-lock.json lists"
    (cd $playground && quietly npm ci)
    cp $playground/package-lock.json $stamp
}
