// What is likely to be wrong with an export that was nevertheless written as asked.
#ifndef SERVER_EXPORT_WARNINGS_H
#define SERVER_EXPORT_WARNINGS_H

#include "export/writers.h"

// Prints one line on standard error for each doubt.
void warnings_print(const export_plan *plan, const export_totals *totals);

#endif
