# Writes the man page PAGE from the --help of TOOL, or of its command COMMAND_NAME. That text is a description, a line
# "Usage:", and sections whose entries have a name in the first 30 columns and its meaning beside or below it.
execute_process(COMMAND ${TOOL} ${COMMAND_NAME} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
cmake_path(GET PAGE STEM name)

string(REPLACE "\\" "\\e" text "${text}")
string(REPLACE "-" "\\-" text "${text}")
string(REPLACE "'" "\\(aq" text "${text}")
if(NOT text MATCHES "^(.+)\nUsage: ([^\n]+)(\n.*)\nExample:\n(.+)$")
  message(FATAL_ERROR "The help of ${name} lacks a description, a usage or an example")
endif()
set(description "${CMAKE_MATCH_1}")
set(usage "${CMAKE_MATCH_2}")
set(entries "${CMAKE_MATCH_3}")
set(example "${CMAKE_MATCH_4}")
string(REGEX MATCH "^[^.]+" purpose "${description}")

string(REGEX REPLACE "\n  ([^ ])" "\n.TP\n.B \\1" entries "${entries}")
string(REGEX REPLACE "\n?  +" "\n" entries "${entries}")
string(REPLACE "\nPositionals:" "\n.SH ARGUMENTS" entries "${entries}")
string(REPLACE "\nOptions:" "\n.SH OPTIONS" entries "${entries}")
string(REPLACE "\nSubcommands:" "\n.SH COMMANDS" entries "${entries}")

set(page ".TH ${name} 1 \"\" \"xiga ${VERSION}\"
.SH NAME
${name} \\- ${purpose}
.SH SYNOPSIS
${usage}
.SH DESCRIPTION
${description}${entries}
.SH EXAMPLE
.nf
${example}
.fi
.SH EXIT STATUS
0 when done, 2 on bad input, and 1 on any other failure.
.SH SEE ALSO
The manual is in share/doc/xiga of the installation, and begins at README.md.
")
string(REGEX REPLACE "\n\n+" "\n" page "${page}")
file(WRITE ${PAGE} "${page}")
