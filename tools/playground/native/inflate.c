// The part of zlib that vm/input/gzip.c calls, on top of pako, zlib's port to JavaScript. So gzip is read by
// the VM's own rules, with its checks for damage and for a cut between members.
#include "tools/playground/native/host.h"

#include <zlib.h>

// The stream's spare members hold our state: `reserved` the inflater, and `opaque` the header to fill.

int inflateInit2_(z_streamp strm, int windowBits, const char *version, int stream_size) {
    (void)windowBits;
    (void)version;
    (void)stream_size;
    strm->reserved = host_inflate_open();
    strm->opaque = NULL;
    strm->total_out = 0;
    return Z_OK;
}

int inflateEnd(z_streamp strm) {
    host_inflate_close((unsigned)strm->reserved);
    return Z_OK;
}

int inflateReset(z_streamp strm) {
    inflateEnd(strm);
    return inflateInit2(strm, MAX_WBITS);
}

int inflateGetHeader(z_streamp strm, gz_headerp head) {
    strm->opaque = head;
    return Z_OK;
}

int inflate(z_streamp strm, int flush) {
    (void)flush;
    unsigned inflater = (unsigned)strm->reserved;
    unsigned offered = strm->avail_in;
    unsigned room = strm->avail_out;
    int status = host_inflate(inflater, strm->next_in, &strm->avail_in, strm->next_out, &strm->avail_out);
    strm->next_in += offered - strm->avail_in;
    strm->next_out += room - strm->avail_out;
    strm->total_out += room - strm->avail_out;

    const gz_header *header = strm->opaque;
    if (header && status == Z_STREAM_END) {
        host_inflate_extra(inflater, header->extra, header->extra_max);
    }
    return status;
}
