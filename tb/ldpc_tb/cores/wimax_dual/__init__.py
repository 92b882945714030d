"""The 802.16e decoder that works on two codewords at once."""
