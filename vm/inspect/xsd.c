// An XML Schema 1.0 of the XML output: the text of an XsdModel.
#include "vm/inspect/views.h"

#include "common/text/glyph.h"
#include "vm/inspect/xsd_model.h"

#include <inttypes.h>

typedef struct {
    Buffer *out;
    const Program *program;
    XsdModel model;
    unsigned used; // a bit for each entry of `definitions`
} Writer;

#define OR_MISSING(name, type)                           \
    "  <xs:simpleType name=\"" name "OrMissing\">\n"     \
    "    <xs:union memberTypes=\"" type "\">\n"          \
    "      <xs:simpleType>" NO_TEXT "</xs:simpleType>\n" \
    "    </xs:union>\n"                                  \
    "  </xs:simpleType>\n"
#define NO_TEXT "<xs:restriction base=\"xs:token\"><xs:length value=\"0\"/></xs:restriction>"

#define NAME_ATTRIBUTE "    <xs:attribute name=\"name\" type=\"xs:string\"/>\n"
#define ANY_TYPE(name, attributes)                                       \
    "  <xs:complexType name=\"" name "\" mixed=\"true\">\n"              \
    "    <xs:sequence><xs:any processContents=\"skip\" minOccurs=\"0\" " \
    "maxOccurs=\"unbounded\"/></xs:sequence>\n" attributes "  </xs:complexType>\n"

// By TypeKind, then by may_be_empty; but TYPE_ANY by named.
static const struct {
    const char *name, *definition;
} definitions[][2] = {
    [TYPE_NUMBOOL] = {{"NumBool", "  <xs:simpleType name=\"NumBool\">\n"
                                  "    <xs:restriction base=\"xs:boolean\"><xs:pattern value=\"[01]\"/>"
                                  "</xs:restriction>\n"
                                  "  </xs:simpleType>\n"},
                      {"NumBoolOrMissing", OR_MISSING("NumBool", "NumBool")}},
    [TYPE_INTEGER] = {{"Integer", "  <!-- A validator may limit the digits of xs:integer. -->\n"
                                  "  <xs:simpleType name=\"Integer\">\n"
                                  "    <xs:union memberTypes=\"xs:integer\">\n"
                                  "      <xs:simpleType><xs:restriction base=\"xs:token\">"
                                  "<xs:pattern value=\"[+\\-]?[0-9]+\"/></xs:restriction></xs:simpleType>\n"
                                  "    </xs:union>\n"
                                  "  </xs:simpleType>\n"},
                      {"IntegerOrMissing", OR_MISSING("Integer", "Integer")}},
    [TYPE_FLOAT] = {{"xs:double", ""}, {"FloatOrMissing", OR_MISSING("Float", "xs:double")}},
    [TYPE_DATE] = {{"xs:date", ""}, {"DateOrMissing", OR_MISSING("Date", "xs:date")}},
    [TYPE_TIME] = {{"xs:time", ""}, {"TimeOrMissing", OR_MISSING("Time", "xs:time")}},
    [TYPE_DATETIME] =
        {{"DateTime",
          "  <!-- A zone of xs:dateTime ends at 14 hours. -->\n"
          "  <xs:simpleType name=\"DateTime\">\n"
          "    <xs:union memberTypes=\"xs:dateTime\">\n"
          "      <xs:simpleType><xs:restriction base=\"xs:token\">"
          "<xs:pattern "
          "value=\"[0-9\\-]{10}T[0-9:.]+[+\\-](1[4-9]|2[0-9]):[0-9]{2}\"/></xs:restriction></xs:simpleType>\n"
          "    </xs:union>\n"
          "  </xs:simpleType>\n"},
         {"DateTimeOrMissing", OR_MISSING("DateTime", "DateTime")}},
    [TYPE_STRING] = {{"xs:string", ""}, {"xs:string", ""}},
    [TYPE_ANY] = {{"Any", ANY_TYPE("Any", "")}, {"NamedAny", ANY_TYPE("NamedAny", NAME_ATTRIBUTE)}},
};

static void add_record_type_name(const Writer *writer, uint32_t node) {
    buffer_printf(writer->out, "\"%s.%" PRIu32 "\"", writer->program->nodes[node].name.data, node);
}

static bool is_named_value(Type type) {
    return type.named && type.kind <= TYPE_STRING;
}

static void add_type_name(Writer *writer, Type type) {
    if (type.kind == TYPE_RECORD || type.kind == TYPE_CALL || is_named_value(type)) {
        add_record_type_name(writer, type.node);
        return;
    }
    bool second = type.kind == TYPE_ANY ? type.named : type.may_be_empty;
    buffer_printf(writer->out, "\"%s\"", definitions[type.kind][second].name);
    writer->used |= (second ? 3U : 1U) << (2 * type.kind);
}

static void add_used_definitions(const Writer *writer) {
    for (size_t bit = 0; bit < 2 * COUNT_OF(definitions); bit++) {
        if (writer->used >> bit & 1) {
            buffer_add_string(writer->out, definitions[bit / 2][bit % 2].definition);
        }
    }
}

static void open_declaration(Writer *writer, uint32_t element, const char *indent) {
    buffer_printf(writer->out, "%s<xs:element name=\"%s\" type=", indent,
                  writer->program->nodes[element].name.data);
    add_type_name(writer, xsd_type(&writer->model, element));
}

// A text that would need a character reference is left open: validators differ on those in `fixed`.
static void add_fixed_text(Buffer *out, Slice text) {
    if (text.length > LONGEST_SHOWN_LITERAL) {
        return;
    }
    for (Slice rest = text; rest.length > 0;) {
        Glyph glyph = glyph_first(rest);
        if (glyph.characters > 1 || strchr("&<\"", glyph.text[0])) {
            return;
        }
        rest = slice_from(rest, glyph.taken);
    }
    buffer_printf(out, " fixed=\"%.*s\"", (int)text.length, text.data);
}

static void add_declaration(Writer *writer, uint32_t element) {
    const Node *node = &writer->program->nodes[element];
    Occurs occurs = xsd_occurs(&writer->model, element);
    open_declaration(writer, element, "      ");
    if (occurs.least != 1) {
        buffer_printf(writer->out, " minOccurs=\"%" PRId64 "\"", occurs.least);
    }
    if (occurs.most == UNBOUNDED) {
        buffer_add_string(writer->out, " maxOccurs=\"unbounded\"");
    } else if (occurs.most != 1) {
        buffer_printf(writer->out, " maxOccurs=\"%" PRId64 "\"", occurs.most);
    }
    if (node->kind == NODE_LITERAL && xsd_type(&writer->model, element).kind == TYPE_STRING) {
        add_fixed_text(writer->out, shape_literal(writer->program, node));
    }
    buffer_add_string(writer->out, "/>\n");
}

static void add_alternative(Writer *writer, uint32_t element) {
    open_declaration(writer, element, "        ");
    buffer_add_string(writer->out, "/>\n");
}

// The namesake after `element` if that is ambiguous, else NO_NODE.
static uint32_t rival_of(const Writer *writer, uint32_t element) {
    uint32_t next = writer->model.namesakes.of[element].next;
    return writer->model.elements[next].ambiguous ? next : NO_NODE;
}

#define OPEN_CHOICE "      <xs:choice minOccurs=\"0\" maxOccurs=\"unbounded\">\n"
#define CLOSE_CHOICE "      </xs:choice>\n"

// Makes one choice of the elements from `first` up to the last rival of any of them. Returns the next
// element.
static uint32_t add_ambiguous_stretch(Writer *writer, uint32_t first) {
    buffer_add_string(writer->out, OPEN_CHOICE);
    uint32_t at = first;
    for (uint32_t last = first; at != NO_NODE && at <= last; at = xsd_next_element(&writer->model, at)) {
        if (writer->model.namesakes.of[at].previous < first) {
            add_alternative(writer, at);
        }
        last = rival_of(writer, at) > last ? rival_of(writer, at) : last;
    }
    buffer_add_string(writer->out, CLOSE_CHOICE);
    return at;
}

static void add_sequence(Writer *writer, uint32_t record) {
    for (uint32_t at = xsd_first_element(&writer->model, record); at != NO_NODE;) {
        if (rival_of(writer, at) != NO_NODE) {
            at = add_ambiguous_stretch(writer, at);
        } else {
            add_declaration(writer, at);
            at = xsd_next_element(&writer->model, at);
        }
    }
}

// Records that share a type may hold the elements of any of them, in any order.
static void add_shared_content(Writer *writer, uint32_t record) {
    const Namesake *namesakes = writer->model.namesakes.of;
    buffer_add_string(writer->out, OPEN_CHOICE);
    for (; record != NO_NODE; record = namesakes[record].next) {
        for (uint32_t at = xsd_first_element(&writer->model, record); at != NO_NODE;
             at = xsd_next_element(&writer->model, at)) {
            if (namesakes[at].previous == NO_NODE) {
                add_alternative(writer, at);
            }
        }
    }
    buffer_add_string(writer->out, CLOSE_CHOICE);
}

static bool holds_elements(const Writer *writer, uint32_t record) {
    while (xsd_first_element(&writer->model, record) == NO_NODE &&
           writer->model.namesakes.of[record].next != NO_NODE) {
        record = writer->model.namesakes.of[record].next;
    }
    return xsd_first_element(&writer->model, record) != NO_NODE;
}

static void add_record_type(Writer *writer, uint32_t record) {
    // An empty complex type would refuse the line end between the two tags.
    bool has_elements = holds_elements(writer, record);
    Type type = writer->model.elements[record].type;
    bool complex = has_elements || type.named;
    buffer_printf(writer->out, "  <xs:%sType name=", complex ? "complex" : "simple");
    add_record_type_name(writer, record);
    if (!complex) {
        buffer_add_string(writer->out, ">" NO_TEXT "</xs:simpleType>\n");
        return;
    }
    buffer_printf(writer->out, "%s>\n    <xs:sequence%s>\n", has_elements ? "" : " mixed=\"true\"",
                  type.may_be_empty ? " minOccurs=\"0\"" : "");
    if (writer->model.namesakes.of[record].next == NO_NODE) {
        add_sequence(writer, record);
    } else {
        add_shared_content(writer, record);
    }
    buffer_printf(writer->out, "    </xs:sequence>\n%s  </xs:complexType>\n",
                  type.named ? NAME_ATTRIBUTE : "");
}

static void add_named_value_type(Writer *writer, Type type) {
    buffer_add_string(writer->out, "  <xs:complexType name=");
    add_record_type_name(writer, type.node);
    buffer_add_string(writer->out, "><xs:simpleContent><xs:extension base=");
    type.named = false;
    add_type_name(writer, type);
    buffer_add_string(writer->out,
                      ">\n" NAME_ATTRIBUTE "  </xs:extension></xs:simpleContent></xs:complexType>\n");
}

static void add_schema(Writer *writer) {
    const Program *program = writer->program;
    buffer_printf(
        writer->out,
        "<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">\n  <xs:element name=\"%s\" type=",
        program->nodes[0].name.data);
    add_type_name(writer, writer->model.elements[0].type);
    buffer_add_string(writer->out, "/>\n");
    for (uint32_t node = 0; node < program->node_count; node++) {
        if (xsd_names_a_type(&writer->model, node)) {
            add_record_type(writer, node);
        } else if (is_named_value(writer->model.elements[node].type)) {
            add_named_value_type(writer, writer->model.elements[node].type);
        }
    }
    add_used_definitions(writer);
    buffer_add_string(writer->out, "</xs:schema>\n");
}

void inspect_xsd(const Program *program, Buffer *out) {
    Writer writer = {.out = out, .program = program};
    if (xsd_model_build(&writer.model, program)) {
        add_schema(&writer);
    } else {
        out->failed = true;
    }
    xsd_model_free(&writer.model);
}
