// Package project holds the tests of the module as a whole: that it installs,
// that its packages keep to their layers and its code to its style, and that
// its manual is true.
package project
