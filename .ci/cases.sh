# shellcheck shell=bash
# The folders of acceptance cases that pass, if they lie beside the project.
case_folders=()
shared=$PWD/../shared
if [[ -d $shared/cases ]]; then
    case_folders=("$shared"/cases/{core,standard,messages,free,clang,slips,old,fpc,library,unwinding,same,lists,advice})
fi
export case_folders
