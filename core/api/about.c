// What the library says of itself.
#include "terrane.h"

const char *trn_version(void) { return TRN_VERSION; }

int trn_renderer_revision(void) { return 3; }

const char *trn_error_text(trn_error error) {
    switch (error) {
    case TRN_OK: return "no error";
    case TRN_ERROR_ARGUMENT: return "a null pointer or malformed text";
    case TRN_ERROR_RANGE: return "a number is outside its limits";
    case TRN_ERROR_NAME: return "nothing has that name";
    case TRN_ERROR_MEMORY: return "out of memory";
    case TRN_ERROR_UNSUPPORTED: return "this CPU or build lacks that instruction set";
    }
    return "unknown error";
}
