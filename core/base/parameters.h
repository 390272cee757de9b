// Tables of named numbers with limits, and the recipes that are written in them.
#ifndef TRN_PARAMETERS_H
#define TRN_PARAMETERS_H

#include "terrane.h"

#define COUNT_OF(table) ((int)(sizeof(table) / sizeof((table)[0])))

// Turns a row of a parameter macro into a trn_param.
#define PARAM_ROW(group, name, unit, min, max, value, summary)                                     \
    {#group "." #name, unit, summary, min, max, value},

typedef struct param_table {
    const trn_param *rows;
    int count;
} param_table;

typedef struct named_value {
    const char *name;
    double value;
} named_value;

typedef struct named_recipe {
    const char *name;
    const named_value *settings; // ends with a null name
} named_recipe;

const trn_param *trn_table_row(param_table table, int index); // NULL outside the table
int trn_table_find(param_table table, const char *name);      // the count if there is none
void trn_table_defaults(param_table table, double *values);
bool trn_table_allows(param_table table, const double *values);
trn_error trn_table_set(param_table table, double *values, const char *name, double value);
uint64_t trn_table_hash(param_table table, const double *values);

#endif
