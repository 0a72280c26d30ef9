#include "vm/output/rows/slots.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/inspect/shape.h"

#include <stdlib.h>

// A few formats that call each other twice can unfold to any size.
enum { MOST_SITES = 1 << 17, MOST_DEPTH = MAX_SHAPE_DEPTH };

// Nodes with one key share a slot if their forms are alike too.
enum { ITEM_VALUE, ITEM_RECORD, ITEM_WRAPPER, ITEMS, FORMS = (SLOT_RECURSION + 1) * ITEMS };

// The slots that one key or name has got in the record at hand.
typedef struct {
    uint32_t key_owner, name_owner; // that record, plus 1; what follows is stale under any other
    uint32_t key_count, name_count;
    uint32_t by_form[FORMS];
} Uses;

typedef struct {
    SlotTree *tree;
    const Node *nodes;
    Namesakes keys, names;
    Uses *uses; // by the first node that has the key or name
    bool too_large;
} Builder;

static bool add_slot(Builder *builder, uint32_t parent, SlotKind kind, const Node *node) {
    SlotTree *tree = builder->tree;
    Slot *slots = array_grow(tree->slots, &tree->capacity, tree->count + 1, sizeof *slots);
    if (!slots) {
        return false;
    }
    tree->slots = slots;
    Slot slot = {.kind = kind, .node = node, .parent = parent, .first_site = NO_SITE, .key_number = 1};
    slot.name = node->key;
    slot.wraps = kind == SLOT_RECORD && shape_wraps(tree->program, node);
    if (tree->count > 0) {
        slot.depth = slots[parent].depth + 1;
        slot.in_named = slots[parent].in_named || slots[parent].kind == SLOT_NAMED;
        slots[parent].child_count++;
    }
    slots[tree->count++] = slot;
    builder->too_large = slot.depth > MOST_DEPTH;
    return !builder->too_large;
}

static bool copy_format(Builder *builder, uint32_t format, uint32_t caller) {
    SlotTree *tree = builder->tree;
    uint32_t end = format + 1;
    while (end < tree->program->node_count && builder->nodes[end].kind != NODE_FORMAT) {
        end++;
    }
    size_t wanted = tree->site_count + (end - format);
    builder->too_large = wanted > MOST_SITES;
    Site *sites =
        builder->too_large ? NULL : array_grow(tree->sites, &tree->site_capacity, wanted, sizeof *sites);
    if (!sites) {
        return false;
    }
    tree->sites = sites;
    sites[caller].callee = (uint32_t)tree->site_count;
    for (uint32_t node = format; node < end; node++) {
        sites[tree->site_count++] = (Site){.node = node, .next = NO_SITE, .caller = caller};
    }
    return true;
}

// The site whose node has the children of this one.
static uint32_t body_of(const SlotTree *tree, uint32_t site) {
    const Site *entry = &tree->sites[site];
    return tree->program->nodes[entry->node].kind == NODE_CALL ? entry->callee : site;
}

// The site of another node in the same copy.
static uint32_t site_beside(const SlotTree *tree, uint32_t site, uint32_t node) {
    return site - tree->sites[site].node + node;
}

// The call around this one that runs the same format, or NO_SITE.
static uint32_t find_running(const SlotTree *tree, uint32_t call) {
    uint32_t format = tree->program->nodes[tree->sites[call].node].format;
    do {
        call = tree->sites[call].caller;
        if (tree->sites[tree->sites[call].callee].node == format) {
            return call;
        }
    } while (call != 0);
    return NO_SITE;
}

static SlotKind kind_of(const SlotTree *tree, uint32_t site) {
    const Node *node = &tree->program->nodes[tree->sites[site].node];
    if (node_is_value(node)) {
        return SLOT_VALUE;
    }
    if (node->named) {
        return SLOT_NAMED;
    }
    if (node_is_array(node)) {
        return node->kind == NODE_LIST ? SLOT_LIST : SLOT_REPEAT;
    }
    return node->kind == NODE_CALL && find_running(tree, site) != NO_SITE ? SLOT_RECURSION : SLOT_RECORD;
}

static size_t form_of(const Program *program, const Node *node, SlotKind kind) {
    const Node *item = node_is_array(node) ? &program->nodes[node->first_child] : node;
    size_t form = node_is_value(item) ? ITEM_VALUE : shape_wraps(program, item) ? ITEM_WRAPPER : ITEM_RECORD;
    return (size_t)kind * ITEMS + form;
}

// Puts a site in a slot, and widens the slot for it.
static bool join(Builder *builder, uint32_t site, uint32_t slot_index) {
    SlotTree *tree = builder->tree;
    Slot *slot = &tree->slots[slot_index];
    uint32_t node_index = tree->sites[site].node;
    const Node *node = &builder->nodes[node_index];
    tree->sites[site].slot = slot_index;
    slot->holds |= holds_of_node(tree->program, node);
    slot->has_field |= node->kind != NODE_LITERAL;
    if (slot->kind == SLOT_REPEAT && slot->fixed_count >= 0) {
        int64_t count = shape_fixed_count(tree->program, node_index);
        slot->fixed_count = count < 0 || count > slot->fixed_count ? count : slot->fixed_count;
    }
    tree->sites[site].next = slot->first_site;
    slot->first_site = site;
    tree->has_calls |= node->kind == NODE_CALL;
    if (slot->kind == SLOT_RECURSION) {
        tree->slots[tree->sites[find_running(tree, site)].slot].recurs = true;
        return true;
    }
    return node->kind != NODE_CALL || copy_format(builder, node->format, site);
}

// Records are selected by name, so those in one owner are told apart by a number.
static void number_record(Builder *builder, Slot *slot) {
    Uses *uses = &builder->uses[builder->names.of[slot->node - builder->nodes].first];
    uint32_t owner = slot_owner(builder->tree, slot) + 1;
    uses->name_count = uses->name_owner == owner ? uses->name_count + 1 : 1;
    uses->name_owner = owner;
    slot->name_number = uses->name_count;
}

static bool add_member(Builder *builder, uint32_t record, uint32_t site) {
    SlotTree *tree = builder->tree;
    uint32_t node_index = tree->sites[site].node;
    const Node *node = &builder->nodes[node_index];
    Uses *uses = &builder->uses[builder->keys.of[node_index].first];
    if (uses->key_owner != record + 1) {
        uses->key_owner = record + 1;
        uses->key_count = 0;
        memset(uses->by_form, 0, sizeof uses->by_form);
    }
    SlotKind kind = kind_of(tree, site);
    uint32_t *slot = &uses->by_form[form_of(tree->program, node, kind)];
    if (*slot == 0) {
        *slot = (uint32_t)tree->count;
        if (!add_slot(builder, record, kind, node)) {
            return false;
        }
        tree->slots[*slot].key_number = ++uses->key_count;
    }
    return join(builder, site, *slot);
}

// `join` links the sites last first, but columns must follow the order of the description.
static void reverse_sites(SlotTree *tree, Slot *slot) {
    uint32_t rest = slot->first_site;
    slot->first_site = NO_SITE;
    while (rest != NO_SITE) {
        uint32_t site = rest;
        rest = tree->sites[site].next;
        tree->sites[site].next = slot->first_site;
        slot->first_site = site;
    }
}

static bool add_children(Builder *builder, uint32_t slot) {
    SlotTree *tree = builder->tree;
    bool is_array = slot_is_array(&tree->slots[slot]);
    uint32_t first = tree->slots[slot].first_child = (uint32_t)tree->count;
    if (is_array) {
        const Node *element = &builder->nodes[tree->slots[slot].node->first_child];
        if (!add_slot(builder, slot, node_is_value(element) ? SLOT_VALUE : SLOT_RECORD, element)) {
            return false;
        }
    }
    reverse_sites(tree, &tree->slots[slot]);
    for (uint32_t site = tree->slots[slot].first_site; site != NO_SITE; site = tree->sites[site].next) {
        uint32_t body = body_of(tree, site);
        uint32_t node = shape_first_child(tree->program, tree->sites[body].node);
        for (; node != NO_NODE; node = shape_next_sibling(tree->program, node)) {
            uint32_t child = site_beside(tree, body, node);
            if (!(is_array ? join(builder, child, first) : add_member(builder, slot, child))) {
                return false;
            }
        }
    }
    return true;
}

static void number_records(Builder *builder) {
    Slot *slots = builder->tree->slots;
    for (size_t i = 0; i < builder->tree->count; i++) {
        for (uint32_t k = 0; slots[i].kind == SLOT_RECORD && k < slots[i].child_count; k++) {
            Slot *member = &slots[slots[i].first_child + k];
            member = slot_is_array(member) ? &slots[member->first_child] : member;
            if (member->kind == SLOT_RECORD) {
                number_record(builder, member);
            }
        }
    }
}

static bool find_namesakes(Builder *builder, const Program *program) {
    builder->uses = calloc(program->node_count, sizeof(Uses));
    if (!builder->uses || !namesakes_init(&builder->keys, program) ||
        !namesakes_init(&builder->names, program)) {
        return false;
    }
    for (uint32_t node = 0; node < program->node_count; node++) {
        namesakes_add(&builder->keys, node, program->nodes[node].key);
        namesakes_add(&builder->names, node, program->nodes[node].name);
    }
    namesakes_link(&builder->keys);
    namesakes_link(&builder->names);
    return true;
}

static bool build(Builder *builder) {
    SlotTree *tree = builder->tree;
    if (!copy_format(builder, 0, 0) || !find_namesakes(builder, tree->program) ||
        !add_slot(builder, 0, SLOT_RECORD, builder->nodes) || !join(builder, 0, 0)) {
        return false;
    }
    for (uint32_t slot = 0; slot < tree->count; slot++) {
        SlotKind kind = tree->slots[slot].kind;
        if (kind != SLOT_VALUE && kind != SLOT_RECURSION && !add_children(builder, slot)) {
            return false;
        }
    }
    number_records(builder);
    return true;
}

bellows_error *slot_tree_build(SlotTree *tree, const Program *program) {
    *tree = (SlotTree){.program = program};
    Builder builder = {.tree = tree, .nodes = program->nodes};
    bool built = build(&builder);
    namesakes_free(&builder.keys);
    namesakes_free(&builder.names);
    free(builder.uses);
    if (builder.too_large) {
        return diagnostic_printf(
            BELLOWS_USAGE, NULL,
            "the format is too large for rows (over %d items or %d levels); use XML or JSON", MOST_SITES,
            MOST_DEPTH);
    }
    return built ? NULL : diagnostic_no_memory();
}

void slot_tree_free(SlotTree *tree) {
    free(tree->slots);
    free(tree->sites);
}

void add_numbered_name(Buffer *out, Slice name, uint32_t number) {
    buffer_add_slice(out, name);
    if (number > 1) {
        buffer_printf(out, "#%lu", (unsigned long)number);
    }
}

uint32_t slot_cursor_follow_calls(SlotCursor *cursor, const Event *event) {
    const SlotTree *tree = cursor->tree;
    bool is_call = tree->program->nodes[event_node(event)].kind == NODE_CALL;
    bool begins = event_kind(event) == EVENT_BEGIN;
    if (cursor->open_calls > 0) {
        if (is_call) {
            cursor->open_calls = begins ? cursor->open_calls + 1 : cursor->open_calls - 1;
        }
        return cursor->recursion;
    }
    const Site *call = &tree->sites[cursor->call];
    if (is_call && !begins) {
        cursor->call = call->caller;
        return call->slot;
    }
    uint32_t site = site_beside(tree, call->callee, event_node(event));
    uint32_t slot = tree->sites[site].slot;
    if (tree->slots[slot].kind == SLOT_RECURSION) {
        cursor->recursion = slot;
        cursor->open_calls = 1;
    } else if (is_call) {
        cursor->call = site;
    }
    return slot;
}
