#pragma once

/* A flag of an xmlXPathContext: of a result that is a node set, only the first node will be read. */
enum { XPATH_WANTS_FIRST = 1 << 30 };
