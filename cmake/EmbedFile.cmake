file(READ ${INPUT} hex HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
file(SIZE ${INPUT} size)
file(WRITE ${OUTPUT} "#include \"support/register_asset.hpp\"
static const sleepysim::RegisterAsset ${SYMBOL}(\"${NAME}\", \"${escaped}\", ${size});
")
