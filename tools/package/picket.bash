# Bash completion for picket.
# shellcheck shell=bash

_picket_offer() {
    local word
    for word; do
        [[ $word == "$current"* ]] && COMPREPLY+=("$word")
    done
}

# Folders, and the files whose names match the pattern.
_picket_offer_files() {
    local path
    compopt -o filenames 2>/dev/null
    while IFS= read -r path; do
        [[ -d $path || ${path,,} =~ $1 ]] && COMPREPLY+=("$path")
    done < <(compgen -f -- "$current")
}

_picket() {
    local current=${COMP_WORDS[COMP_CWORD]} command=
    ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
    COMPREPLY=()
    # All that follows --game is the game's.
    if [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *' --game '* ]]; then
        _picket_offer_files .
        return 0
    fi
    case ${COMP_WORDS[COMP_CWORD - 1]}/$command/$current in
    --set/*)
        compopt -o nospace 2>/dev/null
        _picket_offer outline.{style,color,width,hidden,group,scale,margin}= select.{mode,tolerance,box}= \
            camera.{mode,bounds,edge_scroll}= view.{shape,show}= light.direction= orders.path= player= key. \
            {hover,background,lighting,msaa,detail,hud,shadows,mirror,minimap}=
        ;;
    --size/*) _picket_offer 800x600 1280x720 1920x1080 ;;
    --out/* | --report/* | --home/*) _picket_offer_files '^$' ;;
    --record/* | --junit/*) _picket_offer_files . ;;
    */replay/-*) _picket_offer --out --set --draw --watch --update --accept --junit --report --twice --home --timeout --game --help ;;
    */tidy/-*) _picket_offer --home --timeout --game --help ;;
    */check/-*) _picket_offer --help ;;
    */replay/* | */tidy/*) _picket_offer_files '\.replay$' ;;
    */*/-*) _picket_offer --size --set --record --home --timeout --game --help --version ;;
    *)
        ((COMP_CWORD == 1)) && _picket_offer play replay tidy check
        _picket_offer yard skirmish tutorial army
        _picket_offer_files '\.(json|gltf|glb|obj|fbx|dae|stl|ply)$'
        ;;
    esac
    return 0
}

complete -F _picket picket
