// What an export holds and how to import it: printed, and saved as JSON.
#ifndef SERVER_EXPORT_REPORT_H
#define SERVER_EXPORT_REPORT_H

#include "export/writers.h"

// Whether the output is a file that means nothing without its report.
bool report_goes_beside(const export_plan *plan);

bool report_append_json(const export_plan *plan, buffer *out, problem *why);

// `saved_as` is NULL if the report was not saved beside the output.
void report_print(const export_plan *plan, const export_totals *totals, const char *saved_as);

#endif
