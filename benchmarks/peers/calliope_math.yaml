# Takes the place of Calliope's base math, which has one investment period and no modes that share a capacity.
dimensions:
  carriers: {dtype: string, iterator: carrier}
  nodes: {dtype: string, iterator: node}
  techs: {dtype: string, iterator: tech}
  designs: {dtype: string, iterator: design}
  timesteps: {dtype: datetime, ordered: true, iterator: timestep}
  decades: {dtype: string, iterator: decade}
  vintages: {dtype: string, iterator: vintage}
  modes: {dtype: string, iterator: mode}
  ports: {dtype: string, iterator: port}
  links: {dtype: string, iterator: link}

parameters:
  timestep_resolution: {default: 1}
  timestep_weights: {default: 1}
  yearly_value: {default: 0}
  share: {default: 0}
  demand: {default: 0}
  port_amount: {default: 0}
  operating_cost: {default: 0}
  usable: {default: 0}
  capacity_min: {default: 0}
  capacity_max: {default: 0}
  capacity_value: {default: 0}
  plant_value: {default: 0}
  crop_rate: {default: 0}
  crop_cost: {default: 0}
  land: {default: 0}
  supply_max: {default: .inf}
  supply_cost: {default: 0}
  haul_cost: {default: 0}
  storage_cost: {default: 0}
  storage_loss: {default: 0}

lookups:
  active: {dtype: bool, default: false}
  base_tech: {dtype: string}
  carrier_in: {dtype: bool, default: false, pivot_values_to_dim: carriers}
  carrier_out: {dtype: bool, default: false, pivot_values_to_dim: carriers}
  mode_design: {dtype: string}
  port_carrier: {dtype: string}
  link_start: {dtype: string}
  link_end: {dtype: string}

variables:
  area: {foreach: [nodes, carriers, decades], where: crop_cost, default: 0, bounds: &positive {min: 0, max: .inf}}
  capacity: {foreach: [nodes, designs, vintages], default: 0, bounds: *positive}
  plants: {foreach: [nodes, designs, vintages], default: 0, bounds: *positive, domain: integer}
  operation: {foreach: [nodes, modes, decades, timesteps], default: 0, bounds: *positive}
  supply: {foreach: [nodes, carriers, decades, timesteps], where: supply_cost, default: 0, bounds: {min: 0, max: supply_max}}
  disposal: {foreach: [nodes, carriers, decades, timesteps], default: 0, bounds: *positive}
  flow: {foreach: [links, carriers, decades, timesteps], where: haul_cost, default: 0, bounds: *positive}
  stock: {foreach: [nodes, carriers, decades, timesteps], where: storage_cost, default: 0, bounds: *positive}

global_expressions:
  port_flow:
    foreach: [nodes, modes, ports, decades, timesteps]
    where: port_carrier
    default: 0
    equations: [expression: operation * port_amount]

constraints:
  land_limit:
    foreach: [nodes, decades]
    equations: [expression: "sum(area, over=carriers) <= land"]
  greatest_size:
    foreach: [nodes, designs, vintages]
    equations: [expression: capacity <= capacity_max * plants]
  least_size:
    foreach: [nodes, designs, vintages]
    equations: [expression: capacity >= capacity_min * plants]
  capacity_limit:
    foreach: [nodes, designs, decades, timesteps]
    equations: [expression: "group_sum(operation, mode_design, designs) <= sum(capacity * usable, over=vintages)"]
  balance:
    foreach: [nodes, carriers, decades, timesteps]
    equations:
      - expression: >-
          group_sum(port_flow, port_carrier, carriers) + area * crop_rate + supply - disposal
          + group_sum(flow, link_end, nodes) - group_sum(flow, link_start, nodes)
          + (roll(stock, timesteps=1) - stock * (1 + storage_loss)) * (1 / share) == demand

objectives:
  min_cost_optimisation:
    sense: minimise
    # One dimension at a time, because the backend copies an expression at every addition.
    equations:
      - expression: >-
          sum(sum(sum(capacity * capacity_value + plants * plant_value, over=vintages), over=designs), over=nodes)
          + sum(sum(area * (crop_cost * yearly_value), over=[carriers, decades]), over=nodes)
          + sum(sum(sum(operation * (operating_cost * yearly_value * share), over=[decades, timesteps]), over=modes), over=nodes)
          + sum(sum(sum(supply * (supply_cost * yearly_value * share), over=[decades, timesteps]), over=carriers), over=nodes)
          + sum(sum(sum(stock * (storage_cost * yearly_value * share), over=[decades, timesteps]), over=carriers), over=nodes)
          + sum(sum(sum(flow * (haul_cost * yearly_value * share), over=[decades, timesteps]), over=carriers), over=links)
