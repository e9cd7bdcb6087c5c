/** This module is its tests. Maven warns about a module with no main source, so it has this one file. */
package dev.ringpool.integration;
