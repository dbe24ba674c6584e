"""Files that evoldash reads and writes."""
