// Stands in for Node's `stream` in the library's bundle, which must also load in a browser.
export {};
