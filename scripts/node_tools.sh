# shellcheck shell=bash
# The Node.js tools that check the web pages. Source it from the project's root.

# use_node_tools: installs them unless they match the lock file, and puts them on PATH.
use_node_tools() {
    local folder=$PWD/tests/browser
    local installed=$folder/node_modules/.installed-from
    if ! cmp -s "$folder/package-lock.json" "$installed"; then
        npm ci --prefix "$folder" --ignore-scripts --no-audit --no-fund --loglevel=error
        cp "$folder/package-lock.json" "$installed"
    fi
    PATH=$folder/node_modules/.bin:$PATH
}
