# shellcheck shell=bash
# Bash completion for blinksweep. Commands, flags and parameters come from the program itself.

_blinksweep() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local choices
  if [ "$COMP_CWORD" -eq 1 ]; then
    choices="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p')"
  elif [ "$before" = --format ]; then
    choices="table csv json"
  elif [ "$before" = --per ]; then
    choices="point realization"
  elif [ "$before" = --preset ]; then
    choices=$("$program" params --help | sed -n '/^  --preset/{s/.*)//; s/ or / /g; p}')
  elif [ "$before" = --set ]; then
    choices="preset= seed= realizations= sample.count= fit.evaluations= fit.check_realizations=
      $("$program" params | sed '1d; s/ .*/=/; p; s/^/axes./')"
    compopt -o nospace 2>/dev/null
  elif [[ $word == -* ]]; then
    choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
      sed -n 's/^  \(-. \[ \)\{0,1\}\(--[a-z-]*\).*/\2/p')
  else
    return # to file names
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _blinksweep blinksweep
