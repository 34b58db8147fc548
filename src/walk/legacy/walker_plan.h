// How `orders.path around` plans an order. Each unit's place is fixed before it sets out.
#pragma once

#include "walk/order.h"
#include "walk/planner.h"

// Calls planner_plan for that order.
bool walker_plan(Planner *planner, const Level *level, const Picker *picker, const Order *order);
