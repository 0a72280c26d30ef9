// RFC 8259, to the letter. The common libraries refuse numbers such as 1e999, or let a repeated key pass.
#include "common/text/utf8.h"
#include "tests/fuzz/fuzz.h"

static bool take(Slice *in, const char *text) {
    bool found = slice_starts_with(*in, slice_of(text));
    *in = slice_from(*in, found ? strlen(text) : 0);
    return found;
}

static bool take_one_of(Slice *in, const char *set) {
    bool found = in->length > 0 && in->data[0] != '\0' && strchr(set, in->data[0]);
    *in = slice_from(*in, found);
    return found;
}

static bool take_run_of(Slice *in, const char *set) {
    size_t before = in->length;
    while (take_one_of(in, set)) {
    }
    return in->length < before;
}

static bool take_token(Slice *in, const char *text) {
    take_run_of(in, " \t\r\n");
    return take(in, text);
}

static bool take_number(Slice *in) {
    static const char digits[] = "0123456789";
    take(in, "-");
    if (!(take(in, "0") || take_run_of(in, digits)) || (take(in, ".") && !take_run_of(in, digits))) {
        return false;
    }
    if (!take_one_of(in, "eE")) {
        return true;
    }
    take_one_of(in, "+-");
    return take_run_of(in, digits);
}

static bool take_character(Slice *in) {
    if (take(in, "\\u")) {
        int count = 0;
        while (count < 4 && take_one_of(in, "0123456789abcdefABCDEF")) {
            count++;
        }
        return count == 4;
    }
    if (take(in, "\\")) {
        return take_one_of(in, "\"\\/bfnrt");
    }
    uint32_t character = 0;
    size_t length = in->length > 0 ? utf8_decode(*in, &character) : 0;
    *in = slice_from(*in, length);
    return length > 0 && character >= ' ';
}

// The opening quote has been taken.
static bool take_string(Slice *in) {
    while (!take(in, "\"")) {
        if (!take_character(in)) {
            return false;
        }
    }
    return true;
}

static bool take_value(Slice *in);

// `keys` holds those of the object so far, each with its closing quote and a line end.
static bool take_member(Slice *in, Buffer *keys) {
    if (!take_token(in, "\"")) {
        return false;
    }
    Slice start = *in;
    if (!take_string(in)) {
        return false;
    }
    Slice key = slice_part(start, 0, start.length - in->length);
    for (Slice earlier = buffer_slice(keys); earlier.length > 0;) {
        expect(!slice_equal(take_part(&earlier, "\n"), key), "no JSON key is repeated", start);
    }
    buffer_add_slice(keys, key);
    buffer_add_byte(keys, '\n');
    return take_token(in, ":") && take_value(in);
}

static bool take_object(Slice *in) {
    Buffer keys = {0};
    bool good = take_member(in, &keys);
    while (good && take_token(in, ",")) {
        good = take_member(in, &keys);
    }
    buffer_free(&keys);
    return good && take_token(in, "}");
}

static bool take_array(Slice *in) {
    bool good = take_value(in);
    while (good && take_token(in, ",")) {
        good = take_value(in);
    }
    return good && take_token(in, "]");
}

static bool take_value(Slice *in) {
    if (take_token(in, "{")) {
        return take_token(in, "}") || take_object(in);
    }
    if (take(in, "[")) {
        return take_token(in, "]") || take_array(in);
    }
    if (take(in, "\"")) {
        return take_string(in);
    }
    return take(in, "null") || take(in, "true") || take(in, "false") || take_number(in);
}

void expect_json(Slice text) {
    Slice rest = text;
    bool good = take_value(&rest);
    take_run_of(&rest, " \t\r\n");
    expect(good && rest.length == 0, "JSON is well-formed", text);
}

void expect_json_lines(Slice text) {
    expect(text.length == 0 || text.data[text.length - 1] == '\n', "the last JSON line is whole", text);
    while (text.length > 0) {
        expect_json(take_part(&text, "\n"));
    }
}
