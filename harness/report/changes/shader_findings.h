/* How shaders have changed, as tables and as JSON. */
#ifndef HARNESS_REPORT_CHANGES_SHADER_FINDINGS_H
#define HARNESS_REPORT_CHANGES_SHADER_FINDINGS_H

#include "harness/judge/shader_changes.h"
#include "harness/report/formats/findings.h"

void findings_add_shaders(Findings *findings, const ShaderChanges *changes);

#endif
