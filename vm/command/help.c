#include "vm/command/options.h"

static const char before_outputs[] =
    "Usage: belvm [OPTION]... FILE...\n"
    "   or: belvm [OPTION]... FORMAT.bbc [FILE]...\n"
    "   or: belvm [OPTION]... --from NAME [FILE]...\n"
    "Turn text files into tables, XML or JSON. The format is one that belc compiled,\n"
    "one of the gallery, or else found from the first file.\n"
    "With no FILE, or with -, read standard input. Compression is recognised.\n"
    "\n"
    "Input:\n"
    "      --from NAME       use a format of the gallery; auto finds it\n"
    "      --detect          name the format of each file\n"
    "      --list-formats    list the gallery\n"
    "      --encoding NAME   the data's encoding, unless it has a byte-order mark\n"
    "      --max-depth N     the deepest nesting of calls (10000)\n"
    "      --max-line BYTES  the longest line or quoted field (1073741824)\n"
    "  -j, --jobs N          read N files at a time; results keep their order\n"
    "\n"
    "Output:\n"
    "      --to FORMAT       ";

static const char after_outputs[] =
    "\n"
    "                        (by the extension of -o, or xml)\n"
    "      --list-outputs    list those, with a line for each\n"
    "      --select NAME     the record that makes a row\n"
    "      --raw-cells       leave csv cells that look like formulas as they are\n"
    "  -o, --output FILE     write FILE, whole or not at all\n"
    "      --output-dir DIR  write one result for each file into DIR\n"
    "      --all-or-nothing  write nothing unless all the data conforms\n"
    "\n"
    "Finding faults:\n"
    "      --check           convert nothing; only tell whether the data conforms\n"
    "      --keep-going      go on after a value of the wrong type or a failed check\n"
    "      --max-errors N    report this many of those, and count the rest (100)\n"
    "      --errors STYLE    text, or json for diagnostics as JSON Lines\n"
    "      --trace           show each data line beside the line that read it\n"
    "\n"
    "What a .bbc holds:\n"
    "      --describe        an outline of its output\n"
    "      --schema KIND     a schema of its output: xsd or json\n"
    "      --source          the description that it was compiled from\n"
    "      --disassemble     its code\n"
    "\n"
    "  -h, --help            show this help\n"
    "      --version         show the release\n"
    "\n"
    "Examples:\n"
    "  belvm fmt.bbc data.txt > data.xml\n"
    "  belvm fmt.bbc data.txt.gz --to json | jq .\n"
    "  belvm --from xyz water.xyz --select atom -o atoms.csv\n"
    "  belvm fmt.bbc --check -j 4 archive/*.txt\n"
    "\n"
    "Exit status: 0 done; 1 the data does not conform; 2 wrong use, or a file cannot\n"
    "be read or written; 3 the bytecode is damaged, invalid or from a newer release.\n";

void help_add(Buffer *out) {
    buffer_add_string(out, before_outputs);
    outputs_add_names(out, 0);
    buffer_add_string(out, after_outputs);
}
