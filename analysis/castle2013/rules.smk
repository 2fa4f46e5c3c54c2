rule castle2013:
    input:
        outputs_of("castle2013"),
