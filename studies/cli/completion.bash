# shellcheck shell=bash
# The functions above hold the program's tables. They set `names` to the words on offer, `choices`
# to those that may follow a colon, and `placeholder` to the kind of value that --help shows.

# Adds the paths that start with $2; $1 is compgen's -f or -d. Bash then quotes them.
_ibspec_paths() {
  local -a paths
  mapfile -t paths < <(compgen "$1" -- "$2")
  ((${#paths[@]})) || return 0
  compopt -o filenames
  COMPREPLY+=("${paths[@]}")
}

# Sets `current` and `previous`. Bash splits words at = and :, so this joins them again.
_ibspec_words() {
  local line=${COMP_LINE:0:COMP_POINT} word i
  current='' previous=''
  for ((i = 0; i <= COMP_CWORD; i++)); do
    if [[ $line == [[:space:]]* ]]; then
      previous=$current current='' line=${line#"${line%%[![:space:]]*}"}
    fi
    word=${line:0:${#COMP_WORDS[i]}}
    current+=$word line=${line:${#word}}
  done
  if [[ $current == --*=* ]]; then previous=${current%%=*} current=${current#*=}; fi
}

# $2 is the end of the current word, which is all that bash replaces.
_ibspec() {
  local study=${COMP_WORDS[1]} current previous placeholder='' names='' choices='' kept='' name
  COMPREPLY=()
  _ibspec_words
  if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then
    _ibspec_studies
    [[ $current != -* ]] || names='--help --version --man --completion'
  elif ! _ibspec_value "$study" "$previous"; then
    _ibspec_options "$study"
    if [[ $current == -* ]]; then placeholder=''; elif [[ $placeholder ]]; then names=''; fi
  fi

  if [[ $placeholder == LIST && $current == *,* ]]; then kept=${current%,*},; fi
  if [[ $choices && ${current#"$kept"} == *:* ]]; then kept=${current%:*}: names=$choices; fi
  for name in $names; do
    name=$kept$name
    if [[ $name == "$current"* ]]; then COMPREPLY+=("${name:${#current}-${#2}}"); fi
  done
  if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *: ]]; then compopt -o nospace; fi

  case $placeholder in
  FILE | SPEC) _ibspec_paths -f "$2" ;;
  DIR | DIR...) _ibspec_paths -d "$2" ;;
  esac
}

complete -F _ibspec ibspec
