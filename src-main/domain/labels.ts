/** How the label of an import that the product made itself begins. */
export const SAMPLE_LABEL = 'Generated sample'
export const EXAMPLE_LABEL = "Filing's example"
export const EXTRACT_LABEL = 'Extract for'
