# Writes OUTPUT, a C file that holds the recipe files of FOLDER and of its folder for each later
# edition, with every earth first.
file(GLOB_RECURSE names RELATIVE "${FOLDER}" "${FOLDER}/*.json")
file(GLOB_RECURSE earths RELATIVE "${FOLDER}" "${FOLDER}/earth.json")
list(REMOVE_ITEM names ${earths})
list(PREPEND names ${earths})

set(source "#include \"config/worlds.h\"\n\nconst embedded_file builtin_world_files[] = {\n")
foreach(name IN LISTS names)
  file(READ "${FOLDER}/${name}" hex HEX)
  file(SIZE "${FOLDER}/${name}" size)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND source "    {\"${name}\", (const uint8_t[]){${bytes}}, ${size}},\n")
endforeach()
file(WRITE "${OUTPUT}" "${source}    {NULL, NULL, 0},\n};\n")
