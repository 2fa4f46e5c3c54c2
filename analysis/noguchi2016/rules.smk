rule noguchi2016:
    input:
        outputs_of("noguchi2016"),
