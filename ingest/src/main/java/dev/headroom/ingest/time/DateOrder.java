package dev.headroom.ingest.time;

/** The order of the numbers in a date such as 01/02/27. */
public enum DateOrder {
    DMY,
    MDY,
    YMD
}
