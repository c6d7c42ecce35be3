# Bash completion for ctc. Commands, flags and their values come from its own help.
# shellcheck shell=bash

_ctc() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices help
  if ((COMP_CWORD == 1)); then
    choices="--help --version $("${COMP_WORDS[0]}" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p')"
  else
    help=$("${COMP_WORDS[0]}" "${COMP_WORDS[1]}" --help 2>/dev/null)
    if [[ $word == -* ]]; then
      choices=$(grep -o -- '--[a-z][a-z0-9-]*' <<<"$help" | sort -u)
    elif [[ $before =~ ^--[a-z-]+$ ]]; then
      choices=$(sed -n "s/^  $before [A-Z]*:{\([^}]*\)}.*/\1/p" <<<"$help" | tr , ' ')
    fi
  fi
  # With no choices, bash falls back on the names of files.
  mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}

complete -o default -F _ctc ctc
