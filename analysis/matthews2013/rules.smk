rule matthews2013:
    input:
        outputs_of("matthews2013"),
