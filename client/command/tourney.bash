# shellcheck shell=bash
# Bash completion for tourney. The command itself says what could come next.

_tourney() {
    local current=${COMP_WORDS[COMP_CWORD]} words word
    # Bash splits COMP_WORDS at "=" and ":" too, which would take URLs and parameters apart.
    read -ra words <<<"${COMP_LINE:0:COMP_POINT}"
    [[ ${COMP_LINE:COMP_POINT-1:1} == " " ]] && words+=("")
    COMPREPLY=()
    [[ ${words[-1]} == "$current" ]] || return 0
    while IFS= read -r word; do
        [[ $word == "$current"* ]] && COMPREPLY+=("$word")
    done < <("$1" complete -- "${words[@]:1}" 2>/dev/null)
    [[ ${COMPREPLY[0]:-} == *= ]] && compopt -o nospace 2>/dev/null
    return 0
}

complete -o default -F _tourney tourney
