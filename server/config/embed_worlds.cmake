# Writes OUTPUT, a C file that holds the recipe files of FOLDER, earth first.
file(GLOB names RELATIVE "${FOLDER}" "${FOLDER}/*.json")
list(REMOVE_ITEM names earth.json)
list(PREPEND names earth.json)

set(source "#include \"config/worlds.h\"\n\nconst embedded_file builtin_world_files[] = {\n")
foreach(name IN LISTS names)
  file(READ "${FOLDER}/${name}" hex HEX)
  file(SIZE "${FOLDER}/${name}" size)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND source "    {\"${name}\", (const uint8_t[]){${bytes}}, ${size}},\n")
endforeach()
file(WRITE "${OUTPUT}" "${source}    {NULL, NULL, 0},\n};\n")
