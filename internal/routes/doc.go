// Package routes has the test in which all the ways of parsing must agree. It draws
// languages that combine the features of the library at random, and texts for them.
//
// A new feature of grammars joins the test by an entry in features, and a new way of
// parsing by an entry in checks and one in jobs.
package routes
