# Gives the library's copies of Eigen's functions names of their own.
#
# How Eigen allocates depends on the vector flags, but its functions' names do not. A linker keeps one copy of
# each, so a user's file with other flags would free what the library has allocated in another way.
#
# cmake -D ARCHIVE=<file> -D NM=<program> -D OBJCOPY=<program> -P isolate.cmake

execute_process(COMMAND ${NM} --portability ${ARCHIVE} OUTPUT_VARIABLE symbols ERROR_QUIET COMMAND_ERROR_IS_FATAL ANY)

# Weak definitions, and the names of the groups by which they are merged.
string(REGEX MATCHALL "\n_Z[^ \n]*5Eigen[^ \n]* [WVun]" renames "${symbols}")
list(TRANSFORM renames REPLACE "\n(.*) ." "\\1 \\1.sinew\n")
list(REMOVE_DUPLICATES renames)
list(JOIN renames "" text)
file(WRITE ${ARCHIVE}.names "${text}")
execute_process(COMMAND ${OBJCOPY} --redefine-syms=${ARCHIVE}.names ${ARCHIVE} COMMAND_ERROR_IS_FATAL ANY)
