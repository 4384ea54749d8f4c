#!/bin/sh
# usage: embed.sh NAME < FILE
# Prints C that holds the file as `Embedded NAME`.
set -eu
echo '#include "evaluation/compile/embedded.h"'
echo 'static const unsigned char bytes[] = {'
od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
echo '};'
echo "const Embedded $1 = {bytes, sizeof bytes};"
