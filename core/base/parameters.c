#include "base/parameters.h"

#include <string.h>

#include "base/exact.h"

const trn_param *trn_table_row(param_table table, int index) {
    return index >= 0 && index < table.count ? &table.rows[index] : NULL;
}

int trn_table_find(param_table table, const char *name) {
    int index = 0;
    while (index < table.count && (!name || strcmp(table.rows[index].name, name) != 0)) index++;
    return index;
}

void trn_table_defaults(param_table table, double *values) {
    for (int i = 0; i < table.count; i++) values[i] = table.rows[i].default_value;
}

static bool allows(const trn_param *param, double value) {
    return value >= param->min && value <= param->max;
}

bool trn_table_allows(param_table table, const double *values) {
    for (int i = 0; i < table.count; i++)
        if (!allows(&table.rows[i], values[i])) return false;
    return true;
}

trn_error trn_table_set(param_table table, double *values, const char *name, double value) {
    if (!values || !name) return TRN_ERROR_ARGUMENT;
    int index = trn_table_find(table, name);
    if (index == table.count) return TRN_ERROR_NAME;
    if (!allows(&table.rows[index], value)) return TRN_ERROR_RANGE;
    values[index] = value + 0.0; // -0 becomes 0, so that equal recipes hash alike
    return TRN_OK;
}

// Defaults are left out, so that a new parameter changes no existing recipe's hash.
uint64_t trn_table_hash(param_table table, const double *values) {
    uint64_t hash = 0;
    for (int i = 0; i < table.count; i++) {
        if (values[i] == table.rows[i].default_value) continue;
        int64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        hash = hash_cell(hash, i, bits);
    }
    return mix64(hash + 1);
}
