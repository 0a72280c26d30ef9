#include "common/bytecode/container.h"

void container_add_number(Buffer *out, uint32_t number) {
    for (; number >= 0x80; number >>= 7) {
        buffer_add_byte(out, (char)(number | 0x80));
    }
    buffer_add_byte(out, (char)number);
}

bool container_take_number(Slice *in, uint32_t *number) {
    uint64_t value = 0;
    for (size_t i = 0; i < in->length && i < 5; i++) {
        unsigned char byte = (unsigned char)in->data[i];
        value |= (uint64_t)(byte & 0x7F) << (7 * i);
        if (byte < 0x80) {
            *in = slice_from(*in, i + 1);
            *number = (uint32_t)value;
            return value <= UINT32_MAX && (byte != 0 || i == 0);
        }
    }
    return false;
}

static void add_little_endian(Buffer *out, uint32_t number, int size) {
    for (int i = 0; i < size; i++) {
        buffer_add_byte(out, (char)(number >> (8 * i)));
    }
}

void container_begin(Buffer *out, unsigned version) {
    buffer_add(out, BYTECODE_MAGIC, BYTECODE_MAGIC_SIZE);
    add_little_endian(out, version, 2);
}

void container_add_section(Buffer *out, uint32_t id, Slice payload) {
    if (payload.length > 0) {
        container_add_number(out, id);
        container_add_number(out, (uint32_t)payload.length);
        buffer_add_slice(out, payload);
    }
}

void container_finish(Buffer *out) {
    add_little_endian(out, container_checksum(buffer_slice(out)), 4);
}

// The CRC is linear, so the entry of a byte follows from those of its bits.
static void fill_crc_table(uint32_t table[256]) {
    table[0] = 0;
    uint32_t crc = 1;
    for (unsigned bit = 128; bit > 0; bit >>= 1) {
        crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
        for (unsigned higher = 0; higher < 256; higher += 2 * bit) {
            table[higher + bit] = table[higher] ^ crc;
        }
    }
}

// zlib has the same function, but the compiler does not link zlib.
uint32_t container_checksum(Slice bytes) {
    uint32_t table[256];
    fill_crc_table(table);
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < bytes.length; i++) {
        crc = crc >> 8 ^ table[(crc ^ (unsigned char)bytes.data[i]) & 0xFF];
    }
    return ~crc;
}
