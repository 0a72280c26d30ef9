// For emscripten's linker: each function of host.h calls a method that src/worker/core.ts supplies.
/* global mergeInto, LibraryManager, Module */
mergeInto(LibraryManager.library, {
  host_read: function (buffer, capacity) {
    return Module.host.read(buffer, capacity);
  },
  host_rewind: function () {
    Module.host.rewind();
  },
  host_write: function (bytes, length) {
    return Module.host.write(bytes, length);
  },
  host_report: function (json, length) {
    Module.host.report(json, length);
  },
  host_inflate_open: function () {
    return Module.inflaters.open();
  },
  host_inflate_close: function (inflater) {
    Module.inflaters.close(inflater);
  },
  host_inflate: function (inflater, input, inputLeft, output, outputLeft) {
    return Module.inflaters.inflate(inflater, input, inputLeft, output, outputLeft);
  },
  host_inflate_extra: function (inflater, output, capacity) {
    Module.inflaters.extra(inflater, output, capacity);
  },
});
